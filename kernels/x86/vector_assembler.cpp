// An allocated vector program -> x86-64 code, System V calling convention.
#include <algorithm>
#include <bit>

#include "kernels/assembly/assembly.hpp"
#include "kernels/x86/vector_ops.hpp"

namespace jitsort {
namespace {

namespace x86 = asmjit::x86;
using Kind = VectorInstruction::Kind;
using Base = Address::Base;

x86::Vec vec(Value reg, unsigned bytes) {
  if (bytes == 64) return x86::zmm(reg);
  return bytes == 32 ? x86::Vec(x86::ymm(reg)) : x86::Vec(x86::xmm(reg));
}

// k0 cannot mask.
x86::KReg mask(Value reg) { return x86::k(reg + 1U); }

class VectorAssembler {
 public:
  explicit VectorAssembler(const VectorProgram& program)
      : program_(program), assembly_(a_, program.notes) {}

  MachineCode run() {
    a_.endbr64();
    if (program_.frame_bytes != 0) {
      a_.push(x86::rbp);
      a_.mov(x86::rbp, x86::rsp);
      a_.sub(x86::rsp, program_.frame_bytes);
      a_.and_(x86::rsp, -static_cast<int>(program_.vector_bytes));
    }
    // A base register gives shorter instructions than rip does, and takes an index.
    if (!program_.pool.empty()) a_.lea(x86::rax, x86::ptr(assembly_.pool_label()));

    const bool loops = program_.stride.data != 0;
    const asmjit::Label top = a_.newLabel();
    if (loops) a_.bind(top);
    for (const VectorInstruction& instruction : program_.instructions) emit(instruction);
    if (loops) {
      a_.add(x86::rdi, program_.stride.data);
      a_.add(x86::rdx, program_.stride.context);
      a_.dec(x86::rsi);
      a_.jnz(top);
    }

    if (program_.frame_bytes != 0) a_.leave();
    if (program_.vector_bytes > 16) a_.vzeroupper();
    a_.xor_(x86::eax, x86::eax);
    a_.ret();
    return assembly_.finish(program_.pool, program_.vector_bytes);
  }

 private:
  [[nodiscard]] x86::Mem memory(const Address& address) const {
    constexpr std::array kBases{x86::rdi, x86::rdx, x86::rax, x86::rsp};
    const x86::Gp base = kBases[static_cast<size_t>(address.base)];
    if (!address.plus_count) return x86::ptr(base, address.offset);
    return x86::ptr(base, x86::rsi, std::countr_zero(program_.lane_bytes), address.offset);
  }

  void emit(const VectorInstruction& in) {
    const bool is_mask = in.bank == Bank::mask;
    const auto move_id = in.bytes == 8 ? x86::Inst::kIdVmovq : x86::Inst::kIdVmovups;
    switch (in.kind) {
      case Kind::note: assembly_.note(in.immediate); break;
      case Kind::load:
        is_mask ? a_.kmovd(mask(in.dst), memory(in.address))
                : a_.emit(move_id, vec(in.dst, in.bytes), memory(in.address));
        break;
      case Kind::store:
        is_mask ? a_.kmovd(memory(in.address), mask(in.sources[0]))
                : a_.emit(move_id, memory(in.address), vec(in.sources[0], in.bytes));
        break;
      case Kind::copy: a_.vmovaps(vec(in.dst, in.bytes), vec(in.sources[0], in.bytes)); break;
      case Kind::compute: compute(in); break;
    }
  }

  void compute(const VectorInstruction& in) {
    const unsigned bytes = program_.vector_bytes;
    uint32_t id = in.opcode;
    size_t implied = in.form == kPlain ? kMaskSource : 0;
    if (in.form == kTwoTables && in.dst != in.sources[0]) {
      id = id == x86::Inst::kIdVpermt2w ? x86::Inst::kIdVpermi2w : x86::Inst::kIdVpermi2d;
      implied = 1;
    }

    std::array<asmjit::Operand, 5> operands;
    size_t count = 0;
    operands[count++] = in.bank == Bank::mask ? asmjit::Operand(mask(in.dst)) : vec(in.dst, bytes);
    for (size_t s = 0; s < kMaskSource; ++s) {
      const Value source = in.sources[s];
      if (s == implied || source == kNoValue) continue;
      operands[count++] =
          source == kInMemory ? asmjit::Operand(memory(in.address)) : vec(source, bytes);
    }
    if (in.immediate >= 0) operands[count++] = asmjit::Imm(in.immediate);
    if (in.sources[kMaskSource] != kNoValue) a_.k(mask(in.sources[kMaskSource]));
    a_.emitOpArray(id, operands.data(), count);
  }

  const VectorProgram& program_;
  x86::Assembler a_;
  Assembly assembly_;
};

}  // namespace

MachineCode backend::assemble(const VectorProgram& allocated) {
  return VectorAssembler(allocated).run();
}

}  // namespace jitsort
