// One thread's share of a table sort. A long range of tied rows is sorted by its next word, which
// leaves shorter ones. Those wait on a list, or if they are short in a batch, so nothing recurses.
#pragma once

#include "kernels/table/batch.hpp"
#include "kernels/top_k/running_top_k.hpp"

namespace jitsort::table {

class Refiner {
 public:
  // For ranges among `rows` places. With a `limit`, it keeps a top-k of that size.
  Refiner(size_t rows, size_t limit, ScratchCutter& scratch);

  static size_t bytes_for(size_t rows, size_t limit) {
    ScratchCutter counter;
    const Refiner refiner(rows, limit, counter);
    return counter.used();
  }

  // Puts the range in order. The placement's limit is the constructor's.
  void sort(const Range& range, const Placement& placement);

  // The same for `count` ranges of `length` rows, from place `first` on.
  void sort_segments(size_t first, size_t count, size_t length, const Placement& placement);

  // The steps that follow the sort of some tags by `word`. The first finishes the short ties, and
  // leaves the long ones waiting. The second moves those of at least `fewest` rows to `out`, and
  // returns how many there are.
  void hand_out_ties(size_t first, size_t count, const Word& word, const Placement& placement);
  size_t give_up_ranges(size_t fewest, Range* out);
  void sort_waiting(const Placement& placement);

 private:
  void sort_by_next_word(Range range, const Placement& placement);
  [[nodiscard]] size_t keep_candidates(const Range& range, const Placement& placement) const;

  Range* waiting_;
  size_t waiting_count_ = 0;
  Batch in_text_;
  Batch after_word_;
  BatchSorter sorter_;
  std::byte* top_k_scratch_;
};

// Replaces the word of each tag.
void retag(const Word& word, const Range& range, const Placement& placement);

}  // namespace jitsort::table
