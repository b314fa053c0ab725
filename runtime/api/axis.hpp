// Turns a jitsort_axis into checked lines.
#pragma once

#include "kernels/axis/lines.hpp"
#include "runtime/api/checks.hpp"

namespace jitsort {

// Each member throws BadArgument.
class CheckedAxis {
 public:
  CheckedAxis(const void* data, const jitsort_axis* axis, const ItemLayout& type);

  [[nodiscard]] size_t length() const { return dimensions_[index_].count; }
  [[nodiscard]] size_t line_count() const { return line_count_; }
  // From the first item in memory to the last.
  [[nodiscard]] Bytes bytes() const { return bytes_; }

  // The items of an output that has so many for each line.
  [[nodiscard]] size_t output_items(size_t each) const;

  // These two need an array that has items.
  [[nodiscard]] Lines lines_with_output(size_t each) const;
  [[nodiscard]] Lines lines_to_change() const;

 private:
  using Dimensions = std::array<Dimension, kMostDimensions>;

  void measure(const void* data, bool has_strides);
  [[nodiscard]] Lines lines_of(Dimensions& dimensions) const;

  const ItemLayout& type_;
  Dimensions dimensions_;
  size_t count_;
  size_t index_;
  size_t line_count_ = 1;
  Bytes bytes_{nullptr, 0, "data"};
};

}  // namespace jitsort
