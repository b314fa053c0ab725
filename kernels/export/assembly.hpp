// Machine code as text for an assembler.
#pragma once

#include <span>
#include <string>

#include "kernels/model/machine_code.hpp"
#include "kernels/model/spec.hpp"

namespace jitsort {

// A C identifier.
std::string symbol_for(std::string_view prefix, const KernelSpec& kernel);

std::string hidden_global(std::string_view symbol);
std::string data_text(std::span<const uint8_t> bytes);

// With its unwind table and constants. If the code has a listing, each instruction gets its text.
std::string function_text(std::string_view symbol, const MachineCode& code);

}  // namespace jitsort
