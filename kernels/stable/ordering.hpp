// The steps of the stable sorts, on any key type and layout: keys -> indices -> moved items. The
// caller brings the scratch memory, aligned to a cache line, so nothing here fails.
#pragma once

#include <cstddef>

#include "kernels/model/indices.hpp"
#include "kernels/model/kernel_source.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"

namespace jitsort {

// Keys that lie `stride` bytes apart.
struct KeyLayout {
  const ItemLayout& type;
  Direction direction;
  size_t stride;
  // Whether the kernels read the keys where they lie. Others are first encoded into scratch memory.
  bool is_direct;

  static KeyLayout of_array(const ItemLayout& type, Direction direction) {
    return {type, direction, type.bytes, has_argsort_kernels(type.id)};
  }

  [[nodiscard]] size_t word_bytes() const { return type.key_bytes <= 4 ? 4 : 8; }

  // Whose kernels serve.
  [[nodiscard]] Problem problem() const {
    if (is_direct) return {&Argsort::kOperation, type.id, direction};
    return {&Argsort::kOperation, word_bytes() == 4 ? Item::i32 : Item::i64, Direction::ascending};
  }
  [[nodiscard]] KernelSource source(const KernelFinder& finder) const {
    return {finder, problem().item, problem().direction};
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
  Orderer(const KeyLayout& its_layout, const KernelFinder& finder, std::byte* its_scratch)
      : layout(its_layout), source(its_layout.source(finder)), scratch(its_scratch) {}

  static size_t bytes_to_argsort(const KeyLayout& layout, size_t n) {
    return argsort_scratch_bytes(n, layout.word_bytes()) +
           (layout.type.form == Form::split ? padded_bytes(n, 8) : 0);
  }

  void argsort(const std::byte* keys, size_t n, Indices order) const {
    if (layout.is_direct && n > 1) return run_kernel(keys, n, order);
    encode_and_argsort(keys, n, order);
  }

  static size_t bytes_to_sort(const KeyLayout& layout, size_t n, size_t largest_item_bytes) {
    return std::max(bytes_to_argsort(layout, n), n * largest_item_bytes) +
           padded_bytes(n, n > UINT32_MAX ? 8 : 4);
  }
  void sort(const std::byte* keys, size_t n, Moved first, Moved second) const {
    if (n < 2) return;
    const Indices order{scratch, n > UINT32_MAX};
    std::byte* const rest = scratch + padded_bytes(n, order.bytes());
    Orderer(layout, source.finder, rest).argsort(keys, n, order);
    permute(first, n, order, rest);
    if (second.item_bytes != 0) permute(second, n, order, rest);
  }

  // For n >= 2 keys of the source's type: the caller's, or words at the start of the scratch
  // memory.
  void run_kernel(const void* keys, size_t n, Indices order) const {
    const KernelOf<Argsort> kernel = source.kernel<Argsort>(n);
    const ArgsortJob job{&*kernel, order.data, order.is_wide ? 1U : 0U, scratch,
                         crowded_bits_of(layout.type)};
    kernel.run(keys, n, &job);
  }

  const KeyLayout& layout;
  const KernelSource source;
  std::byte* const scratch;

 private:
  void encode_and_argsort(const std::byte* keys, size_t n, Indices order) const;
  void argsort_split_keys(const std::byte* keys, size_t n, Indices order) const;
};

// Whether sort gives these plain keys the bytes that a stable sort would: all but -0.0 and NaNs do.
bool equal_keys_are_identical(const ItemLayout& layout, const void* keys, size_t n);

}  // namespace jitsort
