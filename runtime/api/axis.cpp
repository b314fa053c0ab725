// The C functions that sort and select along any axis.
#include "runtime/api/axis.hpp"

#include <utility>

#include "kernels/axis/axis.hpp"
#include "runtime/dispatch/table_finder.hpp"

namespace jitsort {
namespace {

size_t magnitude_of(ptrdiff_t stride) { return stride < 0 ? -size_t(stride) : size_t(stride); }

}  // namespace

CheckedAxis::CheckedAxis(const void* data, const jitsort_axis* axis, const ItemLayout& type)
    : type_(type), count_(checked_struct(axis, "axis").dimensions), index_(axis->index) {
  if (count_ == 0 || count_ > kMostDimensions)
    throw BadArgument(concat("an array has 1 to 64 dimensions, not ", count_));
  if (index_ >= count_)
    throw BadArgument(concat("an array of ", count_, " dimensions has no axis ", index_));
  checked_pointer(axis->shape, "axis->shape");
  for (size_t d = 0; d < count_; ++d) {
    dimensions_[d] = {axis->shape[d], axis->strides != nullptr ? axis->strides[d] : 0, 0};
    if (d != index_) line_count_ = saturated_product(line_count_, axis->shape[d]);
  }
  check_count(saturated_product(line_count_, std::max<size_t>(length(), 1)), type.bytes,
              "the shape");
  if (line_count_ != 0 && length() != 0) measure(data, axis->strides != nullptr);
}

void CheckedAxis::measure(const void* data, bool has_strides) {
  size_t below = 0;
  size_t extent = 1;
  for (size_t d = count_; d-- > 0;) {
    Dimension& dimension = dimensions_[d];
    if (!has_strides) dimension.stride = ptrdiff_t(extent);
    if (dimension.count == 1) dimension.stride = 0;
    const size_t reach = saturated_product(dimension.count - 1, magnitude_of(dimension.stride));
    check_count(reach, type_.bytes, "the strides");
    extent += reach;
    below += dimension.stride < 0 ? reach : 0;
  }
  check_array(data, extent, type_);
  bytes_.start = static_cast<const std::byte*>(data) - below * type_.bytes;
  bytes_.size = extent * type_.bytes;
}

size_t CheckedAxis::output_items(size_t each) const { return saturated_product(line_count_, each); }

Lines CheckedAxis::lines_of(Dimensions& dimensions) const {
  const Dimension along = std::exchange(dimensions[index_], kNoDimension);
  return {along, std::span(dimensions).first(count_), type_.bytes};
}

Lines CheckedAxis::lines_with_output(size_t each) const {
  Dimensions dimensions;
  for (size_t d = count_, stride = 1; d-- > 0;) {
    dimensions[d] = {dimensions_[d].count, dimensions_[d].stride, ptrdiff_t(stride)};
    stride *= d == index_ ? each : dimensions[d].count;
  }
  return lines_of(dimensions);
}

Lines CheckedAxis::lines_to_change() const {
  Dimensions dimensions;
  std::copy_n(dimensions_.begin(), count_, dimensions.begin());
  for (size_t d = 0; d < count_; ++d) {
    const size_t stride = magnitude_of(dimensions[d].stride);
    size_t reach = 0;
    for (size_t other = 0; other < count_; ++other) {
      const size_t its_stride = magnitude_of(dimensions[other].stride);
      if (other != d && its_stride <= stride) reach += (dimensions[other].count - 1) * its_stride;
    }
    if (dimensions[d].count > 1 && stride <= reach) {
      throw BadArgument(concat("lines may overlap: the stride of dimension ", d, " is ",
                               dimensions[d].stride, ", and the smaller ones reach ", reach));
    }
    dimensions[d].out_stride = dimensions[d].stride;
  }
  return lines_of(dimensions);
}

}  // namespace jitsort

using namespace jitsort;

jitsort_status jitsort_sort_axis(void* data, const jitsort_axis* axis, jitsort_type type,
                                 jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const KernelSource source = kernels_for(items, checked_direction(flags));
    const Workers workers = checked_workers(threads);
    const CheckedAxis checked(data, axis, items);
    if (checked.bytes().size != 0)
      sort_lines(items, data, checked.lines_to_change(), source, workers);
  });
}

jitsort_status jitsort_argsort_axis(const void* keys, const jitsort_axis* axis, void* order,
                                    jitsort_type index_type, jitsort_type type, jitsort_flags flags,
                                    const jitsort_threads* threads) {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    const Workers workers = checked_workers(threads);
    const CheckedAxis checked(keys, axis, items);
    const size_t n = checked.length();
    const Indices indices =
        checked_indices(order, checked.output_items(n), index_type, n, checked.bytes());
    if (checked.bytes().size == 0) return;
    select_from_lines({KeyLayout::of_array(items, direction),
                       keys,
                       checked.lines_with_output(n),
                       {0, n},
                       nullptr,
                       indices,
                       kTableFinder,
                       workers});
  });
}

jitsort_status jitsort_select_axis(const void* data, const jitsort_axis* axis, size_t first,
                                   size_t count, void* out, void* indices, jitsort_type index_type,
                                   jitsort_type type, jitsort_flags flags,
                                   const jitsort_threads* threads) {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    const Workers workers = checked_workers(threads);
    const CheckedAxis checked(data, axis, items);
    const Ranks ranks{first, count};
    if (!checked_selection("line", checked.line_count(), checked.length(), ranks)) return;
    const Indices checked_order =
        checked_selection_outputs(items, checked.bytes(), checked.length(),
                                  checked.output_items(count), out, indices, index_type);
    select_from_lines({KeyLayout::of_array(items, direction), data,
                       checked.lines_with_output(count), ranks, out, checked_order, kTableFinder,
                       workers});
  });
}
