#pragma once

#include <array>
#include <cstddef>
#include <stdexcept>

namespace jitsort {

// Puts each entry at the index that its `id` has, so that a table may be written in any order.
// It does not compile if an id is missing or repeated.
template <class Entry, size_t kCount>
consteval std::array<Entry, kCount> by_id(const Entry (&entries)[kCount]) {
  std::array<Entry, kCount> table{};
  std::array<bool, kCount> is_taken{};
  for (const Entry& entry : entries) {
    const auto index = static_cast<size_t>(entry.id);
    if (is_taken.at(index)) throw std::logic_error("two entries have one id");
    is_taken[index] = true;
    table[index] = entry;
  }
  return table;
}

// An entry of a table that only names its ids.
template <class Id>
struct Named {
  Id id;
  const char* name;
};

}  // namespace jitsort
