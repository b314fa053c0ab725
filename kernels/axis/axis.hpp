// The calls that take each line along an axis. Arguments have been checked, and there are items.
#pragma once

#include "kernels/axis/lines.hpp"
#include "kernels/model/indices.hpp"
#include "kernels/stable/key_layout.hpp"

namespace jitsort {

// In place, so the lines' output strides are those of the data. It does not fail. The source is
// that of the item which serves the type.
void sort_lines(const ItemLayout& type, void* data, const Lines& lines, const KernelSource& source,
                const Workers& workers);

// With all ranks and only indices, it is an argsort.
struct LineSelection {
  const KeyLayout layout;  // of an array
  const void* data;
  const Lines& lines;
  Ranks ranks;
  void* out;  // either output may be null
  Indices indices;
  const KernelFinder& finder;
  const Workers& workers;

  [[nodiscard]] bool has_indices() const { return indices.data != nullptr; }
  [[nodiscard]] KernelSource source() const {
    return {finder, layout.type.served_by, layout.direction};
  }
  [[nodiscard]] const std::byte* item_at(ptrdiff_t item) const {
    return static_cast<const std::byte*>(data) + item * layout.type.bytes;
  }
  [[nodiscard]] std::byte* out_at(ptrdiff_t item) const {
    return static_cast<std::byte*>(out) + item * layout.type.bytes;
  }
};

// Throws std::bad_alloc before it writes anything.
void select_from_lines(const LineSelection& selection);

// Its method for lines that neither share vectors nor are plain rows.
void select_from_copies(const LineSelection& selection);

}  // namespace jitsort
