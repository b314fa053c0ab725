#include "runtime/arrays.hpp"

#include <utility>

#include "kernels/drivers/drivers.hpp"
#include "runtime/table_source.hpp"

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

Arrays Arrays::rows(size_t rows, size_t columns, size_t stride) {
  if (stride < columns)
    throw BadArgument(concat("the stride, ", stride, ", is less than the row length, ", columns));
  Arrays arrays;
  if (rows == 0 || columns == 0) return arrays;
  arrays.count_ = rows;
  arrays.items_ = rows * columns;
  arrays.columns_ = columns;
  arrays.stride_ = stride;
  if (__builtin_mul_overflow(rows - 1, stride, &arrays.extent_) ||
      __builtin_add_overflow(arrays.extent_, columns, &arrays.extent_)) {
    arrays.items_ = arrays.extent_ = SIZE_MAX;
  }
  return arrays;
}

Arrays Arrays::segments(const void* offsets, jitsort_type offset_type, size_t segments,
                        size_t data_size) {
  const ItemType& type = checked_index_type(offset_type, "offset type");
  Arrays arrays;
  if (segments == 0 && offsets == nullptr) return arrays;
  check_array(offsets, std::max(segments, segments + 1), type, "offsets");
  constexpr std::array kByOffsetType{check_offsets<uint32_t>, check_offsets<int32_t>,
                                     check_offsets<uint64_t>, check_offsets<int64_t>};
  kByOffsetType[offset_type - JITSORT_U32](offsets, segments, data_size);
  arrays.offsets_ = {offsets, type.bytes == 8, segments};
  arrays.count_ = segments;
  arrays.items_ = arrays.offsets_[segments] - arrays.offsets_[0];
  arrays.extent_ = arrays.items_ == 0 ? 0 : arrays.offsets_[segments];
  return arrays;
}

void Arrays::check_offsets_lie_outside(const void* data, size_t item_bytes,
                                       const char* name) const {
  if (are_rows() || items_ == 0) return;
  check_apart(
      {static_cast<const std::byte*>(data) + offsets_[0] * item_bytes, items_ * item_bytes, name},
      {offsets_.bounds, (count_ + 1) * offsets_.bytes(), "offsets"});
}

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

void sort_each(void* data, const Arrays& arrays, const ItemType& type, Direction direction,
               const Workers& workers) {
  arrays.share_out(workers, type.bytes, [&](size_t first, size_t end) {
    TableSource source(type.served_by, direction);
    if (arrays.are_rows()) {
      drivers_of(type).sort_rows(arrays.matrix(data, type.bytes, first, end), source);
    } else {
      drivers_of(type).sort_segments(data, arrays.offsets().slice(first, end), source);
    }
  });
}

}  // namespace jitsort
