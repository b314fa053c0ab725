// Scalar steps -> x86-64 instructions, System V calling convention.
#include <asmjit/x86.h>

#include "kernels/assembly/assembly.hpp"
#include "kernels/kernel.hpp"

namespace jitsort {
namespace {

namespace x86 = asmjit::x86;
using Op = ScalarStep::Op;
using Gp = x86::Gp;

constexpr std::array<uint32_t, 15> kRegisterIds{
    Gp::kIdDi,  Gp::kIdSi, Gp::kIdDx, Gp::kIdAx,  Gp::kIdCx,  Gp::kIdR8,  Gp::kIdR9, Gp::kIdR10,
    Gp::kIdR11, Gp::kIdBx, Gp::kIdBp, Gp::kIdR12, Gp::kIdR13, Gp::kIdR14, Gp::kIdR15};
constexpr unsigned kFirstCalleeSaved = 9;

Gp gp(Reg reg, unsigned bytes = 8) {
  const Gp full = reg == kStackReg ? x86::rsp : x86::gpq(kRegisterIds.at(reg));
  return bytes == 8 ? full : bytes == 4 ? Gp(full.r32()) : Gp(full.r16());
}

x86::CondCode code_of(Condition condition) {
  constexpr std::array kCodes{x86::CondCode::kB, x86::CondCode::kA, x86::CondCode::kL,
                              x86::CondCode::kG, x86::CondCode::kNE};
  return kCodes[static_cast<size_t>(condition)];
}

x86::Mem memory_of(const ScalarStep& step) {
  const auto offset = static_cast<int32_t>(step.value);
  return step.b == kNoReg ? x86::ptr(gp(step.a), offset, step.bytes)
                          : x86::ptr(gp(step.a), gp(step.b), 3, offset, step.bytes);
}

class ScalarAssembler {
 public:
  explicit ScalarAssembler(const ScalarProgram& program)
      : program_(program), assembly_(a_, program.notes) {
    for (int64_t i = 0; i < program.labels; ++i) labels_.push_back(a_.newLabel());
  }

  MachineCode run() {
    const auto used = static_cast<Reg>(program_.registers_used());
    a_.endbr64();
    for (Reg reg = kFirstCalleeSaved; reg < used; ++reg) a_.push(gp(reg));
    if (program_.frame_bytes != 0) a_.sub(x86::rsp, program_.frame_bytes);
    for (const ScalarStep& step : program_.steps) emit(step);
    if (program_.frame_bytes != 0) a_.add(x86::rsp, program_.frame_bytes);
    for (Reg reg = used; reg > kFirstCalleeSaved;) a_.pop(gp(--reg));
    a_.xor_(x86::eax, x86::eax);
    a_.ret();
    return assembly_.finish();
  }

 private:
  void emit(const ScalarStep& step) {
    const auto reg = [&](Reg which) { return gp(which, step.bytes); };
    const x86::CondCode condition = code_of(step.condition);
    switch (step.op) {
      case Op::note: assembly_.note(step.value); break;
      case Op::label: a_.bind(labels_[step.value]); break;
      case Op::jump_if: a_.j(condition, labels_[step.value]); break;
      case Op::jump_unless: a_.j(x86::negateCond(condition), labels_[step.value]); break;
      case Op::load:
        step.bytes < 4 ? a_.movzx(gp(step.dst, 4), memory_of(step))
                       : a_.mov(reg(step.dst), memory_of(step));
        break;
      case Op::load_signed: a_.movsx(gp(step.dst, 4), memory_of(step)); break;
      case Op::store: a_.mov(memory_of(step), reg(step.dst)); break;
      case Op::address: a_.lea(gp(step.dst), x86::ptr(gp(step.a), int32_t(step.value))); break;
      case Op::constant: a_.mov(gp(step.dst), step.value); break;
      case Op::exchange: a_.xchg(reg(step.dst), reg(step.a)); break;
      case Op::select:
        if (step.dst != step.b) a_.mov(reg(step.dst), reg(step.b));
        a_.cmov(condition, reg(step.dst), reg(step.a));
        break;
      case Op::set_flag:
        a_.mov(gp(step.dst, 4), 0);
        a_.set(condition, gp(step.dst).r8());
        break;
      case Op::compare:
        step.b == kNoReg ? a_.cmp(reg(step.a), step.value) : a_.cmp(reg(step.a), reg(step.b));
        break;
      case Op::append_below: a_.adc(gp(step.dst, 4), gp(step.dst, 4)); break;
      case Op::add_constant:
        if (step.bytes == 4) {
          a_.add(reg(step.dst), static_cast<int32_t>(step.value));
        } else {
          a_.mov(gp(step.a), step.value);
          a_.add(gp(step.dst), gp(step.a));
        }
        break;
      case Op::bit_xor: a_.xor_(reg(step.dst), reg(step.a)); break;
      case Op::flip_negative:
        a_.mov(reg(step.a), reg(step.dst));
        a_.sar(reg(step.a), 8 * step.bytes - 1);
        a_.shr(reg(step.a), 1);
        a_.xor_(reg(step.dst), reg(step.a));
        break;
      case Op::swap_halves: a_.rol(gp(step.dst), 32); break;
      case Op::call_part: call_part(step); break;
    }
  }

  // The callee is generated code too, and needs no stack alignment.
  void call_part(const ScalarStep& step) {
    a_.push(x86::rdi);
    a_.push(x86::rdx);
    if (step.value != 0) a_.add(x86::rdi, step.value);
    a_.mov(x86::rdx, x86::qword_ptr(x86::rdx, offsetof(Kernel, parts)));
    a_.mov(x86::rdx, x86::qword_ptr(x86::rdx, 8 * step.a));
    a_.call(x86::qword_ptr(x86::rdx, offsetof(Kernel, entry)));
    a_.pop(x86::rdx);
    a_.pop(x86::rdi);
  }

  const ScalarProgram& program_;
  x86::Assembler a_;
  Assembly assembly_;
  std::vector<asmjit::Label> labels_;
};

}  // namespace

ScalarTarget backend::scalar_target() { return {kRegisterIds.size(), false}; }

MachineCode backend::assemble(const ScalarProgram& program) {
  return ScalarAssembler(program).run();
}

}  // namespace jitsort
