#include "kernels/batch/arrays.hpp"

#include <algorithm>

namespace jitsort {

Arrays::Arrays(size_t rows, size_t columns, size_t stride) {
  if (rows == 0 || columns == 0) return;
  count_ = rows;
  items_ = rows * columns;
  columns_ = columns;
  stride_ = stride;
  if (__builtin_mul_overflow(rows - 1, stride, &extent_) ||
      __builtin_add_overflow(extent_, columns, &extent_)) {
    items_ = extent_ = SIZE_MAX;
  }
}

Arrays::Arrays(const Offsets& offsets)
    : count_(offsets.segments),
      items_(offsets[count_] - offsets[0]),
      extent_(items_ == 0 ? 0 : offsets[count_]),
      offsets_(offsets) {}

size_t Arrays::longest() const {
  size_t longest = columns_;
  for (size_t i = 0; i < offsets_.segments; ++i)
    longest = std::max(longest, offsets_[i + 1] - offsets_[i]);
  return longest;
}

// Segments are shared by items; one goes to the share in which it starts.
size_t Arrays::share_begin(size_t share, size_t shares) const {
  if (are_rows() || share == 0 || share == shares) return share_start(share, shares, count_);
  const size_t item = offsets_[0] + share_start(share, shares, items_);
  const auto search = [&](const auto* bounds) -> size_t {
    return std::lower_bound(bounds, bounds + count_, item) - bounds;
  };
  return offsets_.is_wide ? search(static_cast<const uint64_t*>(offsets_.bounds))
                          : search(static_cast<const uint32_t*>(offsets_.bounds));
}

}  // namespace jitsort
