// Short ranges of tied rows are put in order together, a word at a time, by the kernels for
// segments. A batch is finished before the next is begun, so its rows come from memory only once.
#pragma once

#include "kernels/memory/scratch.hpp"
#include "kernels/table/placement.hpp"

namespace jitsort::table {

// A slot is a row's place in its batch.
inline constexpr unsigned kSlotBits = 12;
inline constexpr size_t kBatchRows = size_t{1} << kSlotBits;

// Ranges whose cursors differ at most in their depth.
class Batch {
 public:
  Batch(size_t most_rows, ScratchCutter& scratch)
      : firsts_(scratch.cut<size_t>(most_rows / 2)),
        depths_(scratch.cut<size_t>(most_rows / 2)),
        bounds_(scratch.cut<uint32_t>(most_rows / 2 + 1)) {}

  [[nodiscard]] bool has_room_for(size_t count) const { return rows_ + count <= kBatchRows; }
  // At least two rows.
  void add(size_t first, size_t count, size_t depth) {
    firsts_[ranges_] = first;
    depths_[ranges_] = depth;
    bounds_[ranges_++] = static_cast<uint32_t>(rows_);
    rows_ += count;
  }

 private:
  friend class BatchSorter;

  size_t* firsts_;
  size_t* depths_;
  uint32_t* bounds_;
  size_t ranges_ = 0;
  size_t rows_ = 0;
};

class BatchSorter {
 public:
  BatchSorter(size_t most_rows, ScratchCutter& scratch);

  // Empties the batch.
  void sort(Batch& batch, Cursor cursor, const Placement& placement);

 private:
  // Rows that still tie, range after range.
  struct Ties {
    uint32_t* bounds;
    uint16_t* range_of;
    size_t ranges = 0;
    size_t rows = 0;
  };

  void load(const Batch& batch, const Placement& placement);
  void sort_tags(const Ties& ties, const Placement& placement) const;
  void order_by_word(const Word& word, const Placement& placement);
  void read_strings(const Column& column, const size_t* depths);
  void order_by_strings(Direction direction, const Placement& placement);
  [[nodiscard]] bool wants_pivots() const;
  void encode_strings(TextCode code);
  void keep_unfinished_strings(TextCode code);
  void settle(const Placement& placement);

  // By slot.
  Ties open_;
  uint64_t* rows_;
  uint64_t* spare_rows_;
  size_t* places_;
  Text* texts_;
  uint64_t* spare_texts_;
  // What a field has shown: the slot that belongs at each, and whether it ties with the one before.
  uint16_t* sorted_;
  uint8_t* is_tied_;

  // Those of the open rows whose strings are not yet told apart, and which slots they compete for.
  Ties unfinished_;
  uint16_t* targets_;
  Pivot* pivots_;

  uint64_t* tags_;
};

}  // namespace jitsort::table
