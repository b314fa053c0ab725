#include <sstream>
#include <vector>

#include "kernels/model/text.hpp"
#include "tests/support/architecture.hpp"

namespace jitsort::test {

const uint32_t kLandingPad = 0xd503245f;  // bti c
const std::string_view kObjdumpFlags = "-m aarch64";
const std::string_view kSelect = "csel";
const std::string_view kBranch = "b . ";
const std::string_view kCall = "blr";
const std::string_view kDataOperand = "[x0";

const size_t kUntouchedByCaller = 1024;

StackEffect stack_effect_of(const std::string& instruction) {
  if (instruction.starts_with("sub sp sp ")) {
    // A register holds the amount only where it is 4,096 or more.
    return {instruction[10] == 'x' ? 4096 : std::stoull(instruction.substr(10))};
  }
  return {0,
          instruction.starts_with("st") && (instruction.find("[ sp ]") != std::string::npos ||
                                            instruction.find("[ sp - 16 ]") != std::string::npos)};
}

std::string normalised(const std::string& instruction) {
  std::istringstream tokens(with_plain_tokens(instruction.substr(0, instruction.find("//")), ",#"));
  std::vector<std::string> words;
  for (std::string token; tokens >> token;) {
    // Two names for each of two conditions.
    words.push_back(token == "cc" ? "lo" : token == "cs" ? "hs" : token);
  }
  if (words[0] == "b" || words[0] == "adr") words.pop_back();
  std::string result;
  for (const std::string& word : words) result += word + ' ';
  return result;
}

namespace {

constexpr auto kExamples = std::to_array<DependencyExample>({
    {"", "ins v1.s[1], w2", true},
    {"", "mov v1.d[0], v2.d[1]", true},
    {"", "ld1 {v1.s}[2], [x0]", true},
    {"", "dup v1.4s, v2.s[1]", false},
    {"", "ldr s1, [x0, 4]", false},
});

}  // namespace

const std::span<const DependencyExample> kDependencyExamples = kExamples;

// A write to one lane waits for the others, so a vector that is filled that way is one long chain.
bool has_false_dependency(std::string_view, std::string_view instruction) {
  const std::string_view mnemonic = take_until(instruction, ' ');
  return !mnemonic.starts_with("st") && !mnemonic.starts_with("prf") &&
         take_until(instruction, ',').ends_with(']');
}

// x18 counts too: it is the platform's. Only the low halves of v8-v15 are preserved.
asm(R"(
  .text
  .globl count_clobbered_registers, clobber_two_registers
count_clobbered_registers:
  hint 34
  sub sp, sp, 176
  .set slot, 0
  .irp reg, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, d8, d9, d10, d11, d12, d13, d14, d15
  str \reg, [sp, slot]
  .set slot, slot + 8
  .endr
  .irp id, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29
  mov x\id, 0x500 + \id
  .endr
  .irp id, 8, 9, 10, 11, 12, 13, 14, 15
  mov x9, 0x500 + \id
  fmov d\id, x9
  .endr
  blr x3
  mov w0, 0
  .irp id, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29
  cmp x\id, 0x500 + \id
  cinc w0, w0, ne
  .endr
  .irp id, 8, 9, 10, 11, 12, 13, 14, 15
  fmov x9, d\id
  cmp x9, 0x500 + \id
  cinc w0, w0, ne
  .endr
  .set slot, 0
  .irp reg, x18, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30, d8, d9, d10, d11, d12, d13, d14, d15
  ldr \reg, [sp, slot]
  .set slot, slot + 8
  .endr
  add sp, sp, 176
  ret
clobber_two_registers:
  hint 34
  add x18, x18, 1
  movi d15, 0
  ret
)");

}  // namespace jitsort::test
