// Short ranges of tied rows are put in order together, a word at a time, by the kernels for
// segments. A batch is finished before the next is begun, so its rows come from memory only once.
#pragma once

#include "kernels/table/placement.hpp"
#include "kernels/table/tied_strings.hpp"

namespace jitsort::table {

// Ranges whose cursors differ at most in their depth.
class Batch {
 public:
  Batch(size_t most_rows, ScratchCutter& scratch)
      : firsts_(scratch.cut<size_t>(most_rows / 2)),
        depths_(scratch.cut<size_t>(most_rows / 2)),
        starts_(scratch.cut<uint32_t>(most_rows / 2)) {}

  [[nodiscard]] bool has_room_for(size_t count) const { return rows_ + count <= kBatchRows; }
  // At least two rows.
  void add(size_t first, size_t count, size_t depth) {
    firsts_[ranges_] = first;
    depths_[ranges_] = depth;
    starts_[ranges_++] = static_cast<uint32_t>(rows_);
    rows_ += count;
  }

 private:
  friend class BatchSorter;

  size_t* firsts_;
  size_t* depths_;
  uint32_t* starts_;
  size_t ranges_ = 0;
  size_t rows_ = 0;
};

class BatchSorter {
 public:
  BatchSorter(size_t most_rows, ScratchCutter& scratch);

  // Empties the batch.
  void sort(Batch& batch, Cursor cursor, const Placement& placement);

 private:
  void load(const Batch& batch, const Placement& placement);
  void settle(const Placement& placement);
  void note_equal_rows(uint8_t* ties) const;

  Ties open_;
  // By slot.
  uint64_t* rows_;
  size_t* places_;
  uint64_t* tags_;

  TiedStrings strings_;
};

}  // namespace jitsort::table
