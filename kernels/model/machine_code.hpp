#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace jitsort {

// Position-independent: instructions from the entry on, then constants.
struct MachineCode {
  static constexpr size_t kAlignment = 64;

  std::vector<uint8_t> bytes;
  size_t instruction_bytes = 0;
  std::vector<uint8_t> call_frame{};  // DWARF instructions

  // Only of a program with notes. A line is an instruction, a label, or a note after "; ".
  struct Line {
    size_t offset;
    std::string text;
  };
  std::vector<Line> lines{};
  std::string listing{};
};

}  // namespace jitsort
