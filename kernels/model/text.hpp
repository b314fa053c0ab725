// String helpers for names and messages.
#pragma once

#include <charconv>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

#include "kernels/model/errors.hpp"

namespace jitsort {

inline std::string_view as_text(std::string_view text) { return text; }
inline char as_text(char letter) { return letter; }
std::string as_text(std::integral auto number) { return std::to_string(number); }

template <class... Pieces>
std::string concat(const Pieces&... pieces) {
  std::string result;
  ((result += as_text(pieces)), ...);
  return result;
}

constexpr bool equal_ignoring_case(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  if (a.size() != b.size()) return false;
  if (a == b) return true;
  for (size_t i = 0; i < a.size(); ++i) {
    if (lower(a[i]) != lower(b[i])) return false;
  }
  return true;
}

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Removes and returns the text before the next separator.
constexpr std::string_view take_until(std::string_view& text, char separator) {
  const size_t end = text.find(separator);
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  return taken;
}

inline std::string quote(std::string_view text) {
  constexpr size_t kLongest = 120;
  return concat('\'', text.substr(0, kLongest), text.size() > kLongest ? "...'" : "'");
}

template <class Number>
Number parse_number(std::string_view text, std::string_view what) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw BadArgument(concat("expected ", what, ", found ", quote(text)));
  }
  return value;
}

// The entry of a table that has this name. Throws BadArgument with a list of those there are.
template <class Table>
const auto& find_name(const Table& table, std::string_view name, std::string_view what) {
  const auto name_of = [](const auto& entry) -> std::string_view {
    if constexpr (requires { entry.name; }) {
      return entry.name;
    } else {
      return entry->name;
    }
  };
  for (const auto& entry : table) {
    if (equal_ignoring_case(name_of(entry), name)) return entry;
  }
  std::string known;
  for (const auto& entry : table) known += concat(known.empty() ? "" : ", ", name_of(entry));
  throw BadArgument(concat("unknown ", what, ' ', quote(name), "; choose from ", known));
}

}  // namespace jitsort
