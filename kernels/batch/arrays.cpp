#include "kernels/batch/arrays.hpp"

#include <algorithm>
#include <utility>

#include "kernels/model/text.hpp"

namespace jitsort {
namespace {

template <class Offset>
void check_offsets(const void* untyped, size_t segments, size_t data_size) {
  const auto* const offsets = static_cast<const Offset*>(untyped);
  if (std::cmp_less(offsets[0], 0)) throw BadArgument(concat("offset 0 is negative: ", offsets[0]));
  // No early exit, so that the loop can be vectorised.
  unsigned decreases = 0;
  for (size_t i = 0; i < segments; ++i) decreases |= offsets[i + 1] < offsets[i] ? 1 : 0;
  if (decreases != 0) {
    const Offset* const at = std::is_sorted_until(offsets, offsets + segments + 1);
    throw BadArgument(concat("offset ", at - offsets, " is ", at[0],
                             std::cmp_less(at[0], 0)
                                 ? ", which is negative"
                                 : concat(", less than the ", at[-1], " before it")));
  }
  if (std::cmp_greater(offsets[segments], data_size)) {
    throw BadArgument(concat("offset ", segments, " is ", offsets[segments], ", past the ",
                             data_size, " items of the data"));
  }
}

}  // namespace

Offsets checked_offsets(const void* bounds, Item type, size_t segments, size_t data_size) {
  const bool is_wide = layout_of(type).bytes == 8;
  const bool is_signed = layout_of(type).kind == KeyKind::signed_integer;
  const auto check = is_wide     ? is_signed ? check_offsets<int64_t> : check_offsets<uint64_t>
                         : is_signed ? check_offsets<int32_t>
                                 : check_offsets<uint32_t>;
  check(bounds, segments, data_size);
  return {bounds, is_wide, segments};
}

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
