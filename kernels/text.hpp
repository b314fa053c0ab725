// String helpers for names and messages.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace jitsort {

// A caller's mistake; the message names the cause.
struct BadArgument : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A well-formed request that this machine or this kernel cannot serve.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class... Pieces>
std::string concat(const Pieces&... pieces) {
  std::string result;
  const auto append = [&]<class Piece>(const Piece& piece) {
    if constexpr (std::is_integral_v<Piece> && !std::is_same_v<Piece, char>) {
      result += std::to_string(piece);
    } else {
      result += piece;
    }
  };
  (append(pieces), ...);
  return result;
}

constexpr bool equal_ignoring_case(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  if (a.size() != b.size()) return false;
  for (size_t i = 0; i < a.size(); ++i) {
    if (lower(a[i]) != lower(b[i])) return false;
  }
  return true;
}

constexpr std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

// Removes and returns the text before the next separator.
constexpr std::string_view take_until(std::string_view& text, std::string_view separators) {
  const size_t end = text.find_first_of(separators);
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  return taken;
}

inline std::string quote(std::string_view text) {
  constexpr size_t kLongest = 120;
  return concat('\'', text.substr(0, kLongest), text.size() > kLongest ? "...'" : "'");
}

// The position of `name` in a table of names, or of rows that have one.
template <class Table>
size_t index_of_name(const Table& table, std::string_view name, std::string_view what) {
  const auto name_of = [](const auto& row) -> std::string_view {
    if constexpr (requires { row.name; }) {
      return row.name;
    } else if constexpr (requires { row->name; }) {
      return row->name;
    } else {
      return row;
    }
  };
  for (size_t i = 0; i < table.size(); ++i) {
    if (equal_ignoring_case(name_of(table[i]), name)) return i;
  }
  std::string known;
  for (const auto& row : table) known += concat(known.empty() ? "" : ", ", name_of(row));
  throw BadArgument(concat("unknown ", what, ' ', quote(name), "; choose from ", known));
}

}  // namespace jitsort
