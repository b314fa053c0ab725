#include <sstream>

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
    if (token == "1" && result.ends_with("* ")) {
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
