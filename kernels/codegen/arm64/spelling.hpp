#pragma once

#include <string>

namespace jitsort {

// This asmjit has no mnemonic for `bti c`.
inline constexpr unsigned kBtiCallHint = 34;

// Turns a line of asmjit's AArch64 log into the architecture's own syntax.
std::string respell_arm64(const std::string& line);

}  // namespace jitsort
