// The arrays of one call, and how threads share them.
#pragma once

#include <atomic>
#include <cstdint>

#include "kernels/memory/scratch.hpp"
#include "kernels/model/item.hpp"
#include "kernels/parallel/workers.hpp"

namespace jitsort {

// `stride` counts the items from one row's start to the next.
struct Matrix {
  void* data;
  size_t rows;
  size_t columns;
  size_t stride;
};

// The bounds of segments: one more unsigned number than there are segments.
struct Offsets {
  const void* bounds;
  bool is_wide;  // 64 bits, not 32
  size_t segments;

  [[nodiscard]] size_t bytes() const { return is_wide ? 8 : 4; }
  size_t operator[](size_t i) const {
    return is_wide ? static_cast<const uint64_t*>(bounds)[i]
                   : static_cast<const uint32_t*>(bounds)[i];
  }
  [[nodiscard]] Offsets slice(size_t first, size_t end) const {
    return {static_cast<const std::byte*>(bounds) + first * bytes(), is_wide, end - first};
  }
};

// `type` is an integer of 32 or 64 bits. Throws BadArgument if an offset is negative, decreases or
// passes `data_size`.
Offsets checked_offsets(const void* bounds, Item type, size_t segments, size_t data_size);

class Arrays {
 public:
  Arrays() = default;
  // Rows that would pass the end of the address space get an extent of SIZE_MAX.
  Arrays(size_t rows, size_t columns, size_t stride);
  explicit Arrays(const Offsets& offsets);

  [[nodiscard]] size_t items() const { return items_; }
  // The items from the start of the data to the end of the last array; 0 if all are empty.
  [[nodiscard]] size_t extent() const { return extent_; }
  // The same for an output that has no gaps between rows.
  [[nodiscard]] size_t dense_extent() const { return are_rows() ? items_ : extent_; }
  [[nodiscard]] size_t longest() const;

  [[nodiscard]] bool are_rows() const { return offsets_.bounds == nullptr; }
  [[nodiscard]] const Offsets& offsets() const { return offsets_; }
  [[nodiscard]] Matrix matrix(const void* data, size_t item_bytes, size_t first, size_t end) const {
    return {static_cast<std::byte*>(const_cast<void*>(data)) + first * stride_ * item_bytes,
            end - first, columns_, stride_};
  }

  struct Array {
    size_t start;
    size_t n;
    size_t index;
  };
  Array operator[](size_t i) const {
    return are_rows() ? Array{i * stride_, columns_, i}
                      : Array{offsets_[i], offsets_[i + 1] - offsets_[i], i};
  }
  [[nodiscard]] size_t count() const { return count_; }
  [[nodiscard]] bool are_back_to_back() const { return stride_ == columns_; }

  // Calls task(first, end, scratch) for runs of arrays. Throws std::bad_alloc before any call.
  template <class Task>
  void share_out(const Workers& workers, size_t item_bytes, size_t scratch_bytes, Task task) const {
    const size_t threads = threads_for(workers, item_bytes);
    const HeapScratch scratch(scratch_bytes, threads);
    std::atomic<size_t> next = 0;
    const size_t shares = shares_for(threads);
    workers.run(threads, threads, [&](size_t worker) {
      for (size_t i = 0; (i = next++) < shares;)
        task(share_begin(i, shares), share_begin(i + 1, shares), scratch.data(worker));
    });
  }

  // The same without scratch memory.
  template <class Task>
  void share_out(const Workers& workers, size_t item_bytes, Task task) const {
    const size_t threads = threads_for(workers, item_bytes);
    const size_t shares = shares_for(threads);
    workers.run(shares, threads,
                [&](size_t i) { task(share_begin(i, shares), share_begin(i + 1, shares)); });
  }

 private:
  [[nodiscard]] size_t threads_for(const Workers& workers, size_t item_bytes) const {
    return std::min(count_, workers.count_for(items_ * item_bytes));
  }
  static size_t shares_for(size_t threads) { return threads == 1 ? 1 : kSharesPerThread * threads; }
  [[nodiscard]] size_t share_begin(size_t share, size_t shares) const;

  size_t count_ = 0;
  size_t items_ = 0;
  size_t extent_ = 0;
  size_t columns_ = 0;
  size_t stride_ = 0;
  Offsets offsets_{};
};

}  // namespace jitsort
