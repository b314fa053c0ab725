#include "tests/support/architecture.hpp"

#include <cctype>

namespace jitsort::test {

std::string with_plain_tokens(const std::string& instruction, std::string_view dropped) {
  std::string result;
  for (size_t i = 0; i < instruction.size();) {
    size_t end = i;
    while (end < instruction.size() && std::isalnum(instruction[end]) != 0) ++end;
    std::string token = instruction.substr(i, std::max<size_t>(end - i, 1));
    i += token.size();
    if (std::isspace(token[0]) != 0 || dropped.find(token[0]) != std::string_view::npos) continue;
    for (char& c : token) c = static_cast<char>(std::tolower(c));
    if (token.starts_with("0x")) token = std::to_string(std::stoull(token, nullptr, 16));
    result += (result.empty() ? "" : " ") + token;
  }
  return result;
}

}  // namespace jitsort::test
