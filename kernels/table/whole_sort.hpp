// Sorts all rows of a table, on any number of threads.
#pragma once

#include "kernels/table/refiner.hpp"
#include "kernels/table/table.hpp"

namespace jitsort::table {

class WholeSort {
 public:
  // `tags` has room for all rows, or is null to take scratch memory. Throws std::bad_alloc.
  WholeSort(const Table& table, Fields fields, uint64_t* tags, bool notes_ties = false);

  // `first_word` starts at the first field.
  void sort(const Word& first_word);
  void sort_segments(size_t length);

  [[nodiscard]] const Placement& placement() const { return placement_; }

 private:
  void cut(ScratchCutter& scratch, bool has_own_tags, bool notes_ties);
  void deal_by_counting(const Word& word);
  void finish(const Range& range, const Word& word);
  template <class Task>
  void with_refiners(size_t tasks, Task task);

  const Table& table_;
  size_t threads_;
  Placement placement_;
  HeapScratch memory_;
  std::byte* refiners_ = nullptr;
  size_t refiner_bytes_ = 0;
  size_t* counters_ = nullptr;
  size_t* share_starts_ = nullptr;
  // Ranges so long that the threads sort each together.
  Range* shared_ = nullptr;
  size_t shared_count_ = 0;
};

// The word of the first fields, for all rows.
inline Word first_word_of(const Table& table, Fields fields) {
  return {fields,
          {},
          Rows::from(0, table.rows),
          64 - row_bits_for(table.rows),
          Word::Texts::included,
          table.workers};
}

// Calls visit(row, word) for all rows in order.
template <class Visit>
void for_each_word(const Word& word, size_t rows, Visit visit) {
  Rows::from(0, rows).for_each_block([&](size_t start, Rows block) {
    std::array<uint64_t, kBlockRows> words{};
    word.add_to(block, 0, words.data());
    for (size_t i = 0; i < block.count; ++i) visit(start + i, words[i]);
  });
}

}  // namespace jitsort::table
