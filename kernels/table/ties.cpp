#include "kernels/table/ties.hpp"

#include "kernels/batch/batch.hpp"

namespace jitsort::table {

Ties::Ties(size_t most_rows, ScratchCutter& scratch)
    : bounds_(scratch.cut<uint32_t>(most_rows / 2 + 1)),
      range_of_(scratch.cut<uint16_t>(most_rows + kFlagSlack)),
      is_tied_(scratch.cut<uint8_t>(most_rows + 1)),
      flags_(scratch.cut<uint8_t>(most_rows + kFlagSlack)),
      kept_(scratch.cut<uint16_t>(most_rows + kFlagSlack)) {}

void Ties::assign(std::span<const uint32_t> starts, size_t rows) {
  rows_ = rows;
  ranges_ = starts.size();
  *std::ranges::copy(starts, bounds_).out = static_cast<uint32_t>(rows);
  uint8_t* const starts_range = flags_;
  std::fill_n(starts_range, rows, 0);
  for (const uint32_t start : starts) starts_range[start] = 1;
  number_ranges();
}

// The flags mark the first slot of each.
void Ties::number_ranges() const {
  const uint8_t* const starts_range = flags_;
  uint16_t* const numbers = range_of_;
  for (size_t slot = 0, n = rows_, count = 0; slot < n; ++slot)
    numbers[slot] = static_cast<uint16_t>((count += starts_range[slot]) - 1);
}

void Ties::sort(uint64_t* tags, const KernelSource& kernels) const {
  sort_each_segment(tags, {bounds_, false, ranges_}, kernels);
  uint8_t* const tied = is_tied_;
  for (size_t slot = 1, n = rows_; slot < n; ++slot)
    tied[slot] = (tags[slot] ^ tags[slot - 1]) <= kSlotMask ? 1 : 0;
  for (const uint32_t start : starts()) tied[start] = 0;
}

const uint16_t* Ties::keep_flagged() {
  rows_ = list_flagged(flags_, rows_, kept_);
  const Ties self = *this;
  for (size_t slot = 0; slot < self.rows_; ++slot)
    self.flags_[slot] = self.is_tied_[self.kept_[slot]] ^ 1;
  uint16_t* const firsts = range_of_;  // until the ranges are numbered
  ranges_ = list_flagged(flags_, rows_, firsts);
  *std::copy_n(firsts, ranges_, bounds_) = static_cast<uint32_t>(rows_);
  number_ranges();
  return kept_;
}

}  // namespace jitsort::table
