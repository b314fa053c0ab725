// What the machine-code tests must know of the target. x86.cpp or arm64.cpp defines it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "kernels/model/kernel.hpp"

namespace jitsort::test {

extern const uint32_t kLandingPad;
extern const std::string_view kObjdumpFlags;
extern const std::string_view kSelect, kBranch, kCall;  // the start of each mnemonic
extern const std::string_view kDataOperand;

// One spelling for an instruction, whether asmjit or objdump printed it. Code addresses are
// dropped.
std::string normalised(const std::string& instruction);

// What a normalised instruction does to the top of the stack.
struct StackEffect {
  size_t most_growth = 0;
  bool writes_top = false;
};
StackEffect stack_effect_of(const std::string& instruction);
extern const size_t kUntouchedByCaller;  // bytes above the stack pointer, at most

// Whether some CPU makes an instruction of a listing wait for an old value of its destination,
// which the result does not need.
bool has_false_dependency(std::string_view previous, std::string_view instruction);
struct DependencyExample {
  std::string_view previous, instruction;
  bool is_false;
};
extern const std::span<const DependencyExample> kDependencyExamples;

extern "C" {
// Calls `entry` with a known value in each callee-saved register.
int count_clobbered_registers(void* data, size_t n, const void* context, Entry entry);
int clobber_two_registers(void* data, size_t n, void* context);
}

// Lower case and single blanks, with numbers in decimal and less the punctuation in `dropped`.
std::string with_plain_tokens(const std::string& instruction, std::string_view dropped);

}  // namespace jitsort::test
