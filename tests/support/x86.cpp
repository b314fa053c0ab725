#include <algorithm>
#include <sstream>

#include "kernels/model/text.hpp"
#include "tests/support/architecture.hpp"

namespace jitsort::test {

const uint32_t kLandingPad = 0xfa1e0ff3;  // endbr64
const std::string_view kObjdumpFlags = "-m i386:x86-64 -M intel";
const std::string_view kSelect = "cmov";
const std::string_view kBranch = "j";
const std::string_view kCall = "call";
const std::string_view kDataOperand = "[rdi";

const size_t kUntouchedByCaller = 0;

StackEffect stack_effect_of(const std::string& instruction) {
  if (instruction.starts_with("sub rsp ")) return {std::stoull(instruction.substr(8))};
  if (instruction.starts_with("and rsp ")) return {~std::stoull(instruction.substr(8)) % 4096};
  return {0, instruction.starts_with("push") || instruction.starts_with("mov [ rsp ]")};
}

std::string normalised(const std::string& instruction) {
  std::istringstream tokens(with_plain_tokens(instruction.substr(0, instruction.find('#')), ","));
  std::string result;
  for (std::string token; tokens >> token;) {
    if (token == "short" || token == "ptr" || token.ends_with("word") || token == "byte") continue;
    if (result == "xchg ") return result;  // either order is right
    if (token == "movabs") token = "mov";
    // Later versions of asmjit choose other synonyms for some conditions.
    for (const auto& [theirs, objdumps] :
         {std::pair{"nbe", "a"}, {"nle", "g"}, {"nb", "ae"}, {"z", "e"}}) {
      if (result.empty() && token.ends_with(theirs))
        token.replace(token.rfind(theirs), std::string::npos, objdumps);
    }
    if (token == "rip" || token == "constants") return result;
    // objdump prints a scale of one, and the zero offset that rbp and r13 need.
    if ((token == "1" && result.ends_with("* ")) || (token == "0" && result.ends_with("+ "))) {
      result.resize(result.size() - 2);
      continue;
    }
    // objdump folds the predicate into the mnemonic, and prints immediates without a sign.
    if (token.starts_with("vpcmpnle")) token = "vpcmp" + token.substr(8);
    if (token == "6" && result.starts_with("vpcmp")) continue;
    if (std::isdigit(token[0]) != 0) token = std::to_string(std::stoull(token) & 0xffffffff);
    result += token + ' ';
    if (result[0] == 'j' && instruction.find('[') == std::string::npos) return result;
  }
  return result;
}

namespace {

bool starts_with_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts,
                             [&](std::string_view start) { return text.starts_with(start); });
}

// The 32-bit register that an 8- or 16-bit one is part of, or nothing for any other operand.
std::string whole_of_part(std::string_view operand) {
  if (operand.starts_with('r') && (operand.ends_with('b') || operand.ends_with('w')))
    return concat(operand.substr(0, operand.size() - 1), 'd');
  if (operand.size() == 3 && operand.ends_with('l')) return concat('e', operand.substr(0, 2));
  if (operand.size() != 2 || operand[0] == 'r' || operand[0] == 'k') return "";
  return concat('e', operand[0], operand[1] == 'l' ? 'x' : operand[1]);
}

constexpr auto kExamples = std::to_array<DependencyExample>({
    {"", "vpcompressd zmm4 {k2}{z}, zmm1", true},
    {"vpxor xmm3, xmm3, xmm3", "vpexpandq zmm4 {k2}{z}, zmm1", true},
    {"vpxor xmm4, xmm4, xmm4", "vpcompressd zmm4 {k2}{z}, zmm1", false},
    {"vpxord xmm20, xmm20, xmm20", "vpcompressq ymm20 {k2}{z}, ymm1", false},
    {"", "vpcompressd zmm4 {k3}, zmm1", false},
    {"", "vpermd ymm1, ymm10, ymm12", true},
    {"", "vpermq ymm1, [rsp+32], 0x1B", true},
    {"", "vpermd ymm1, ymm10, ymm1", false},
    {"", "popcnt eax, ecx", true},
    {"", "popcnt eax, eax", false},
    {"", "mov si, ax", true},
    {"", "mov r8w, word ptr [rdi]", true},
    {"", "mov r8, rdi", false},
    {"cmp ecx, eax", "setl sil", true},
    {"mov eax, 0", "setl al", false},
});

}  // namespace

const std::span<const DependencyExample> kDependencyExamples = kExamples;

// The instructions are those of LLVM's "false-deps" tunings, and writes to part of a register.
bool has_false_dependency(std::string_view previous, std::string_view instruction) {
  if (instruction.starts_with("vpm") && !instruction.starts_with("vpmullq")) return false;  // most
  const std::string_view mnemonic = take_until(instruction, ' ');
  std::string_view masking = take_until(instruction, ',');
  const std::string_view destination = take_until(masking, ' ');
  if (mnemonic == "mov") return masking.empty() && !whole_of_part(destination).empty();
  if (mnemonic.starts_with("set"))
    return previous != concat("mov ", whole_of_part(destination), ", 0");

  const bool merges = !masking.empty() && !masking.ends_with("{z}");
  if (merges ||
      !starts_with_any(mnemonic, {"vpcompress", "vcompress", "vpexpand", "vexpand", "vpermd",
                                  "vpermq", "vpermp", "vpmullq", "vrange", "vgetmant", "popcnt",
                                  "lzcnt", "tzcnt", "bls", "bsf", "bsr"}))
    return false;
  while (!instruction.empty()) {
    if (trim(take_until(instruction, ',')) == destination) return false;
  }
  const std::string low = concat(" x", destination.substr(1));
  return !previous.starts_with("vpxor") || !previous.ends_with(concat(low, ',', low, ',', low));
}

asm(R"(
  .text
  .globl count_clobbered_registers, clobber_two_registers
count_clobbered_registers:
  .irp reg, rbx, rbp, r12, r13, r14, r15
  push %\reg
  .endr
  push %rax
  .set value, 0x5eed0
  .irp reg, rbx, rbp, r12, r13, r14, r15
  mov $value, %\reg
  .set value, value + 1
  .endr
  call *%rcx
  xor %eax, %eax
  .set value, 0x5eed0
  .irp reg, rbx, rbp, r12, r13, r14, r15
  xor $value, %\reg
  neg %\reg
  adc $0, %eax
  .set value, value + 1
  .endr
  pop %rcx
  .irp reg, r15, r14, r13, r12, rbp, rbx
  pop %\reg
  .endr
  ret
clobber_two_registers:
  inc %rbx
  inc %r15
  ret
)");

}  // namespace jitsort::test
