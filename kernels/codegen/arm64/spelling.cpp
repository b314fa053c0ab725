#include "kernels/codegen/arm64/spelling.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>

#include "kernels/model/text.hpp"

namespace jitsort {
namespace {

// In the order of asmjit's CondCode, which it prints as a number.
constexpr std::array<std::string_view, 16> kConditions{
    "al", "nv", "eq", "ne", "hs", "lo", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"};

}  // namespace

std::string respell_arm64(const std::string& line) {
  const std::string_view mnemonic = std::string_view(line).substr(0, line.find(' '));
  const size_t last_operand = line.rfind(' ') + 1;
  if (mnemonic == "hint") return "bti c";
  if (mnemonic == "ret") return "ret";
  if (mnemonic == "csel" || mnemonic == "cset" || mnemonic == "cinc") {
    return concat(line.substr(0, last_operand),
                  kConditions.at(std::stoul(line.substr(last_operand), nullptr, 0)));
  }
  if (const size_t lane = line.rfind('.') + 1; mnemonic == "dup" && std::isdigit(line[lane]) != 0)
    return line.substr(0, lane) + line.substr(line.find('[') - 1);  // no lane count
  // Older versions print a shift as its amount alone, and all a table without braces.
  const auto operands = std::ranges::count(line, ',') + 1;
  const bool is_scalar = line.find('.') == std::string::npos;
  if (line.find(", ls") != std::string::npos) return line;
  if (const size_t shift = line.find(" lsl "); shift != std::string::npos)
    return concat(line.substr(0, shift), ',', line.substr(shift));  // of an address's index
  if ((mnemonic == "movk" && operands == 3) ||
      (is_scalar && operands == 4 && (mnemonic == "add" || mnemonic == "eor"))) {
    if (line.ends_with(", 0")) return line.substr(0, line.size() - 3);
    return concat(line.substr(0, last_operand), mnemonic == "eor" ? "lsr " : "lsl ",
                  line.substr(last_operand));
  }
  if (mnemonic == "tbl" || mnemonic == "tbx") {
    const size_t table = line.find(',') + 2;
    const size_t end = line.rfind(',');
    return concat(line.substr(0, table), '{', line.substr(table, end - table), '}',
                  line.substr(end));
  }
  return line;
}

}  // namespace jitsort
