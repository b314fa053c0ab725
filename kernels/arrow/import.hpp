// Key columns from Arrow's arrays. A column of one chunk is read where it lies. Chunks are joined
// in a copy, since a sort reads rows at random; of strings only the addresses are copied.
#pragma once

#include <memory>
#include <span>

#include "kernels/arrow/abi.hpp"
#include "kernels/table/column.hpp"

namespace jitsort::arrow {

struct Key {
  const char* name;  // of a struct's field; if null, or for another type, the whole array counts
  table::ColumnOrder order;
};

struct Imported {
  size_t rows = 0;
  std::vector<table::Column> columns;
  std::vector<std::shared_ptr<void>> owned;  // what the columns point into
};

// These throw BadArgument, or Unsupported for a type that has no order.
Imported import_array(const ArrowSchema* schema, const ArrowArray* array,
                      std::span<const Key> keys);
// Reads the stream to its end, and owns the arrays. Throws FileError if the stream fails.
Imported import_stream(ArrowArrayStream* stream, std::span<const Key> keys);

}  // namespace jitsort::arrow
