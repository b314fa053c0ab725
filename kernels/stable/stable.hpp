// The stable sorts, for any type. Arguments have been checked. Each takes its scratch memory before
// anything moves, and throws std::bad_alloc without it.
//
// Those for one array are inline, because a short sort takes about as long as a few calls.
#pragma once

#include "kernels/batch/arrays.hpp"
#include "kernels/memory/scratch.hpp"
#include "kernels/sort/sort.hpp"
#include "kernels/stable/by_key/by_key.hpp"
#include "kernels/stable/ordering.hpp"
#include "kernels/stable/short_pairs.hpp"

namespace jitsort {

inline void argsort(const KeyLayout& layout, const void* keys, size_t n, Indices order,
                    const KernelFinder& finder) {
  with_scratch(Orderer::bytes_to_argsort(layout, n, order.is_wide), [&](std::byte* scratch) {
    Orderer(layout, finder, scratch).argsort(static_cast<const std::byte*>(keys), n, order);
  });
}

// `key_offset` is within an item of `records`. There may be no values.
inline void sort_records(const KeyLayout& layout, Moved records, size_t key_offset, Moved values,
                         size_t n, const KernelFinder& finder) {
  if (n < 2) return;
  const size_t largest = std::max(records.item_bytes, values.item_bytes);
  with_scratch(Orderer::bytes_to_sort(layout, n, largest), [&](std::byte* scratch) {
    Orderer(layout, finder, scratch).sort(records.items + key_offset, n, records, values);
  });
}

// Items whose equal keys may differ in something.
void sort_distinguishable(const ItemLayout& type, Direction direction, void* data, size_t n,
                          const KernelFinder& finder);

inline void stable_sort(const KeyLayout& layout, void* data, size_t n, const KernelFinder& finder) {
  const ItemLayout& type = layout.type;
  if (type.is_pair() && n <= most_short_pairs(type))
    return sort_short_pairs(type.id, layout.direction, data, n, finder);
  if (type.is_pair() || !equal_keys_are_identical(type, data, n))
    return sort_distinguishable(type, layout.direction, data, n, finder);
  sort_items(type, data, n, {finder, type.served_by, layout.direction});
}

inline bool has_by_key_kernels(const KeyLayout& layout, Moved values) {
  return layout.is_direct && values.item_bytes == layout.stride;
}

// Returns whether a kernel took the arrays.
inline bool try_by_key_kernel(const KeyLayout& layout, void* keys, Moved values, size_t n,
                              const KernelFinder& finder) {
  if (!has_by_key_kernels(layout, values) || n < 2 || n > kMostByKeyItems) return false;
  ByKeyJob job{values.items, 0};
  layout.source(finder).kernel<SortByKey>(n).run(keys, n, &job);
  return job.is_done != 0;
}

inline void sort_by_key(const KeyLayout& layout, void* keys, Moved values, size_t n,
                        const KernelFinder& finder) {
  if (try_by_key_kernel(layout, keys, values, n, finder)) return;
  sort_records(layout, {static_cast<std::byte*>(keys), layout.stride}, 0, values, n, finder);
}

// For rows and segments. Some array has items.
void argsort_each(const KeyLayout& layout, const void* keys, const Arrays& arrays, Indices order,
                  const KernelFinder& finder, const Workers& workers);
void stable_sort_each(const KeyLayout& layout, void* data, const Arrays& arrays,
                      const KernelFinder& finder, const Workers& workers);
void sort_each_by_key(const KeyLayout& layout, void* keys, Moved values, const Arrays& arrays,
                      const KernelFinder& finder, const Workers& workers);

}  // namespace jitsort
