// Puts the ranges of a batch in the order of one column of strings, however long those are.
#pragma once

#include "kernels/table/text_code.hpp"
#include "kernels/table/ties.hpp"

namespace jitsort::table {

class TiedStrings {
 public:
  TiedStrings(size_t most_rows, ScratchCutter& scratch);

  // `rows` has the row in each slot of `ties`. Unless null, `depths` has the bytes that each range
  // is known to share.
  void read(const Column& column, const Ties& ties, const uint64_t* rows, const size_t* depths);

  // Writes the slot that belongs at each, and notes in `ties` which strings are equal.
  void sort(Direction direction, const Ties& ties, uint64_t* sorted, const KernelSource& kernels);

 private:
  [[nodiscard]] bool wants_pivots() const;
  void encode(TextCode code) const;
  void keep_unfinished(TextCode code);

  // The strings that are not yet told apart. Each has a slot of the caller's, and they compete for
  // the caller's slots in `targets_`.
  Ties unfinished_;
  Text* texts_;
  uint16_t* sources_;
  uint16_t* targets_;
  uint64_t* tags_;

  Text* spare_texts_;
  uint16_t* spare_sources_;
  // By the caller's slot.
  uint64_t* short_strings_;
  size_t* sizes_;

  Pivot* pivots_;
};

}  // namespace jitsort::table
