// The stable operations on any key type and layout: keys -> indices -> moved items. The caller
// brings the scratch memory, aligned to a cache line, so nothing here fails.
#pragma once

#include <cstddef>

#include "kernels/drivers/argsort.hpp"
#include "kernels/drivers/indices.hpp"
#include "kernels/drivers/kernel_source.hpp"
#include "kernels/item_type.hpp"

namespace jitsort {

// Keys that lie `stride` bytes apart.
struct KeyLayout {
  const ItemType& type;
  Direction direction;
  size_t stride;
  // Whether the kernels read the keys where they lie. Others are first encoded into scratch memory.
  bool is_direct;

  static KeyLayout of_array(const ItemType& type, Direction direction) {
    return {type, direction, type.bytes,
            type.form == Form::native && has_argsort_kernels(type.served_by)};
  }

  [[nodiscard]] size_t word_bytes() const { return type.key_bytes <= 4 ? 4 : 8; }

  // Whose kernels serve.
  [[nodiscard]] Problem problem() const {
    if (is_direct) return {type.served_by, direction, Operation::argsort};
    return {word_bytes() == 4 ? Item::i32 : Item::i64, Direction::ascending, Operation::argsort};
  }
};

// Writes stable words of layout.word_bytes(). Of a 128-bit key it takes the half at `keys`.
void encode_keys(const KeyLayout& layout, const std::byte* keys, size_t n, void* words);

// Something to put in the order of the keys.
struct Moved {
  std::byte* items = nullptr;
  size_t item_bytes = 0;  // 0: nothing

  Moved operator+(size_t count) const { return {items + count * item_bytes, item_bytes}; }
};

// Item i becomes item order[i]. `spare` holds the items.
void permute(Moved moved, size_t n, Indices order, std::byte* spare);

class Orderer {
 public:
  // `source` is for layout.problem().
  Orderer(const KeyLayout& layout, KernelSource& source, std::byte* scratch)
      : layout_(layout), source_(source), scratch_(scratch) {}

  static size_t bytes_to_argsort(const KeyLayout& layout, size_t n) {
    return argsort_scratch_bytes(n, layout.word_bytes()) +
           (layout.type.form == Form::split ? padded_bytes(n, 8) : 0);
  }

  void argsort(const std::byte* keys, size_t n, Indices order) const {
    layout_.is_direct&& n > 1 ? run_kernel(keys, n, order) : encode_and_argsort(keys, n, order);
  }

  static size_t bytes_to_sort(const KeyLayout& layout, size_t n, size_t largest_item_bytes) {
    return std::max(bytes_to_argsort(layout, n), n * largest_item_bytes) +
           padded_bytes(n, n > UINT32_MAX ? 8 : 4);
  }
  void sort(const std::byte* keys, size_t n, Moved first, Moved second) const {
    if (n < 2) return;
    const Indices order{scratch_, n > UINT32_MAX};
    std::byte* const rest = scratch_ + padded_bytes(n, order.bytes());
    Orderer(layout_, source_, rest).argsort(keys, n, order);
    permute(first, n, order, rest);
    if (second.item_bytes != 0) permute(second, n, order, rest);
  }

  // For these two the layout is not direct. Both agree with argsort at the ranks asked for.
  static size_t bytes_to_select(const KeyLayout& layout, size_t n) {
    return bytes_to_argsort(layout, n) + 2 * padded_bytes(n, 8);
  }
  void argselect(const std::byte* keys, size_t n, size_t k, Indices order) const;
  // The indices at those ranks, somewhere in the scratch memory.
  [[nodiscard]] const uint64_t* find_ranks(const std::byte* keys, size_t n, Ranks ranks) const;

 private:
  void run_kernel(const void* keys, size_t n, Indices order) const {
    const Kernel& kernel = source_.kernel_for(Operation::argsort, n);
    ArgsortJob job{&kernel, order.data, order.is_wide ? 1U : 0U, scratch_,
                   crowded_bits_of(layout_.type)};
    kernel.entry(const_cast<void*>(keys), n, &job);
  }

  void encode_and_argsort(const std::byte* keys, size_t n, Indices order) const;
  void argsort_split_keys(const std::byte* keys, size_t n, Indices order) const;
  template <class Word>
  size_t keep_between(const std::byte* keys, size_t n, Ranks& ranks, uint64_t* kept) const;

  const KeyLayout& layout_;
  KernelSource& source_;
  std::byte* scratch_;
};

// Whether sort gives these plain keys the bytes that a stable sort would: all but -0.0 and NaNs do.
bool equal_keys_are_identical(const ItemLayout& layout, const void* keys, size_t n);

}  // namespace jitsort
