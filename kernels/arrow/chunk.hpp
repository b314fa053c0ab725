// One Arrow array of a column, checked and seen as a column of its own. Throws BadArgument.
#pragma once

#include "kernels/arrow/abi.hpp"
#include "kernels/arrow/format.hpp"

namespace jitsort::arrow {

struct Chunk {
  // All rows of the array.
  explicit Chunk(const ArrowArray* whole);

  // The same rows of a struct's field.
  [[nodiscard]] Chunk child(int64_t index) const;

  // It has no validity: see `masks`.
  [[nodiscard]] table::Column as_column(const Format& format) const;

  [[nodiscard]] bool is_valid(size_t row) const {
    return std::ranges::all_of(masks, [row](table::Bitmap mask) { return mask[row]; });
  }

  const ArrowArray* array;
  size_t first;  // within the buffers
  size_t rows;
  // The array's own validity, and those of the structs that it lies in.
  std::vector<table::Bitmap> masks;
};

}  // namespace jitsort::arrow
