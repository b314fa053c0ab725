// The rows of a batch that still tie, range after range.
//
// Most ranges have two or three rows, so a loop over a range would be mispredicted. These loops run
// over all rows of the batch.
#pragma once

#include "kernels/memory/scratch.hpp"
#include "kernels/model/kernel_source.hpp"
#include "kernels/table/flags.hpp"

namespace jitsort::table {

// A slot is a row's place in such a list. A tag of the batch holds a word above a slot.
inline constexpr unsigned kSlotBits = 12;
inline constexpr size_t kBatchRows = size_t{1} << kSlotBits;
inline constexpr uint64_t kSlotMask = kBatchRows - 1;

class Ties {
 public:
  Ties(size_t most_rows, ScratchCutter& scratch);

  // `starts` has the first slot of each range.
  void assign(std::span<const uint32_t> starts, size_t rows);

  [[nodiscard]] size_t rows() const { return rows_; }
  [[nodiscard]] std::span<const uint32_t> starts() const { return {bounds_, ranges_}; }
  [[nodiscard]] size_t end_of(size_t range) const { return bounds_[range + 1]; }
  [[nodiscard]] const uint16_t* range_of() const { return range_of_; }

  // For each slot, 1 if it ties with the one before.
  [[nodiscard]] uint8_t* is_tied() const { return is_tied_; }

  // Sorts the tags of each range, and notes which still tie.
  void sort(uint64_t* tags, const KernelSource& kernels) const;

  // Keeps the slots that tie with a neighbour and pass goes_on(slot), which gives the same for all
  // of a tie. Returns the old slot of each new one.
  template <class GoesOn>
  const uint16_t* keep(GoesOn goes_on) {
    uint8_t* const tied = is_tied_;
    uint8_t* const is_kept = flags_;
    tied[rows_] = 0;
    for (size_t slot = 0, n = rows_; slot < n; ++slot)
      is_kept[slot] = (tied[slot] | tied[slot + 1]) & uint8_t{goes_on(slot)};
    return keep_flagged();
  }

 private:
  const uint16_t* keep_flagged();
  void number_ranges() const;

  size_t rows_ = 0;
  size_t ranges_ = 0;
  uint32_t* bounds_;
  uint16_t* range_of_;
  uint8_t* is_tied_;
  uint8_t* flags_;
  uint16_t* kept_;
};

}  // namespace jitsort::table
