// Makes one column of several chunks. Those have rows, and but for `validity` there is at least
// one.
#pragma once

#include <memory>
#include <span>

#include "kernels/arrow/chunk.hpp"

namespace jitsort::arrow {

class Joiner {
 public:
  // The copies go to `owned`.
  Joiner(std::span<const Chunk> chunks, std::vector<std::shared_ptr<void>>& owned);

  [[nodiscard]] table::Column values(const Format& format) const;

  // Each chunk's indices count from its entry of `starts`, among the rows of `dictionary`. A row
  // is null if its index is, or what that names is.
  [[nodiscard]] table::Column codes(const Format& indices, std::span<const size_t> starts,
                                    table::Bitmap dictionary_validity) const;

  [[nodiscard]] table::Bitmap validity() const;

 private:
  template <class Element>
  Element* allocate(size_t count) const;
  // bit(chunk, row) for all rows.
  template <class Bit>
  table::Bitmap bitmap_of(Bit bit) const;

  std::span<const Chunk> chunks_;
  std::vector<std::shared_ptr<void>>& owned_;
  size_t rows_ = 0;
};

}  // namespace jitsort::arrow
