// A top-k of one, for short rows of words. Their minimum is the exact threshold, so the first key
// to pass it is the answer, and nothing is kept or sorted.
#pragma once

#include "kernels/top_k/pass_runner.hpp"

namespace jitsort {

// Longer rows are summed up sooner in blocks.
inline constexpr size_t kMostBytesForFirstOfRow = 8192;
// More columns are sooner searched, and take longer to compare.
inline constexpr size_t kFewestColumnsForFirstOfRow = 8;

// The position of the key that argsort puts first or, if ties do not count, that sort does.
// There are at least two vectors of keys.
template <class Bits>
size_t first_of_row(PassRunner<Bits>& passes, const std::byte* words, size_t n, bool counts_ties) {
  const KeyCoding<Bits> coding = passes.coding();
  const size_t columns = std::max(passes.lanes(), kFewestColumnsForFirstOfRow);
  alignas(64) std::array<std::byte, kSieveSlack * sizeof(Bits)> minima;
  passes.find_column_minima(words, n, columns, minima.data());
  const Bits least = std::min(least_ordinal(words, passes.in_whole_vectors(n), n, 1, coding),
                              least_ordinal(minima.data(), 0, columns, 1, coding));
  const Bits limit = counts_ties ? coding.ties_of(least).second : least;

  // Most often one column has the key, and no other key ties with it.
  const Bits key = coding.key_of(least);
  uint32_t holders = 0;
  for (size_t column = 0; column < columns; ++column)
    holders |= uint32_t{word_at<Bits>(minima.data(), column) == key} << column;
  if (limit == least && (holders & (holders - 1)) == 0) {
    size_t position = holders != 0 ? std::countr_zero(holders) : passes.in_whole_vectors(n);
    const size_t step = holders != 0 ? columns : 1;
    while (word_at<Bits>(words, position) != key) position += step;
    return position;
  }
  passes.set_limit(limit);
  std::array<SievePosition<Bits>, 1 + kSieveSlack> positions;
  passes.sift(words, n, positions.data(), 1);
  return positions[0];
}

}  // namespace jitsort
