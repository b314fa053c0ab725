// The steps of the stable sorts, on any key type and layout: keys -> indices -> moved items. The
// caller brings the scratch memory, aligned to a cache line, so nothing here fails.
#pragma once

#include <cstddef>

#include "kernels/model/indices.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"
#include "kernels/stable/key_layout.hpp"

namespace jitsort {

// Writes stable words of layout.word_bytes(). The keys have at most 64 bits.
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

  // It never falls as n grows. Less may do if the indices are known to be wide.
  static size_t bytes_to_argsort(const KeyLayout& layout, size_t n, bool is_wide = false) {
    return goes_straight_to_kernel(layout, n) ? argsort_scratch_bytes(n, layout.word_bytes())
                                              : bytes_for_any_method(layout, n, is_wide);
  }

  void argsort(const std::byte* keys, size_t n, Indices order) const {
    if (goes_straight_to_kernel(layout, n) && n > 1) return run_kernel(keys, n, order);
    argsort_by_any_method(keys, n, order);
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

  const KeyLayout& layout;
  const KernelSource source;
  std::byte* const scratch;
  bool may_sift = true;  // for a dominant key

 private:
  static bool goes_straight_to_kernel(const KeyLayout& layout, size_t n) {
    return layout.is_direct && n < kFewestForShortcuts;
  }
  static size_t bytes_for_any_method(const KeyLayout& layout, size_t n, bool is_wide);
  void argsort_by_any_method(const std::byte* keys, size_t n, Indices order) const;
  void argsort_split_keys(const std::byte* keys, size_t n, Indices order) const;

  // For n >= 2 keys of the source's type: the caller's, or words at the start of the scratch
  // memory.
  void run_kernel(const void* keys, size_t n, Indices order) const {
    const KernelOf<Argsort> kernel = source.kernel<Argsort>(n);
    const ArgsortJob job{&*kernel, order.data, order.is_wide ? 1U : 0U, scratch};
    kernel.run(keys, n, &job);
  }
};

// Whether sort orders these keys as a stable sort would. It does unless there is a -0.0 or a NaN.
bool equal_keys_are_identical(const ItemLayout& layout, const void* keys, size_t n);

}  // namespace jitsort
