// Some rows of a table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "kernels/parallel/workers.hpp"

namespace jitsort::table {

// Keys are read this many rows at a time, which the first cache holds from one step to the next.
inline constexpr size_t kBlockRows = 256;

constexpr uint64_t low_bits(unsigned count) {
  return count == 0 ? 0 : ~uint64_t{0} >> (64 - count);
}

struct Rows {
  static Rows from(size_t first, size_t count) { return {nullptr, 0, first, count}; }
  // Those whose numbers are in the tags, under `mask`.
  static Rows in(const uint64_t* tags, size_t count, uint64_t mask = ~uint64_t{0}) {
    return {tags, mask, 0, count};
  }

  [[nodiscard]] Rows part(size_t start, size_t most) const {
    return {tags, mask, first + start, std::min(most, count - start)};
  }

  // Calls visit(i, row).
  template <class Visit>
  [[gnu::always_inline]] void for_each(Visit visit) const {
    const auto [list, row_mask, start, n] = *this;
    if (list == nullptr) {
      for (size_t i = 0; i < n; ++i) visit(i, start + i);
    } else {
      for (size_t i = 0; i < n; ++i) visit(i, list[start + i] & row_mask);
    }
  }

  // Calls visit(start, block).
  template <class Visit>
  void for_each_block(Visit visit) const {
    for (size_t start = 0; start < count; start += kBlockRows)
      visit(start, part(start, kBlockRows));
  }

  size_t operator[](size_t i) const { return tags == nullptr ? first + i : tags[first + i] & mask; }

  const uint64_t* tags;
  uint64_t mask;
  size_t first;
  size_t count;
};

inline size_t threads_for(size_t rows, const Workers& workers) {
  return workers.count_for(rows * sizeof(uint64_t));
}

// Calls task(start, count) for stretches that together have `rows` rows.
template <class Task>
void share_rows(size_t rows, const Workers& workers, Task task) {
  const size_t threads = threads_for(rows, workers);
  if (threads == 1) return task(size_t{0}, rows);
  const size_t shares = kSharesPerThread * threads;
  workers.run(shares, threads, [&](size_t i) {
    const size_t start = share_start(i, shares, rows);
    task(start, share_start(i + 1, shares, rows) - start);
  });
}

}  // namespace jitsort::table
