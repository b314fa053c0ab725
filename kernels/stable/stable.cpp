#include "kernels/stable/stable.hpp"

#include "kernels/stable/batch_orderer.hpp"
#include "kernels/stable/shortcuts/presorted_items.hpp"

namespace jitsort {
namespace {

// Without a loop for each array, whose end would be mispredicted.
void write_relative_order(const OrderedGroup& group, Indices indices) {
  const size_t n = group.items();
  auto* const starts = reinterpret_cast<uint32_t*>(group.spare);
  std::fill_n(starts, n + 1, 0);
  for (size_t i = 0; i < group.arrays; ++i) starts[group.bounds[i]] = group.bounds[i];
  indices.visit([&, order = group.order](auto* to) {
    for (uint32_t i = 0, start = 0; i < n; ++i) {
      start = std::max(start, starts[i]);
      to[i] = order[i] - start;
    }
  });
}

// Not inlined, so that its scratch memory is off the stack during a merge.
[[gnu::noinline, gnu::flatten]] void sort_by_argsort(const KeyLayout& layout, void* data, size_t n,
                                                     const KernelFinder& finder) {
  sort_records(layout, {static_cast<std::byte*>(data), layout.stride}, 0, {}, n, finder);
}

bool any_sort_is_stable(const ItemLayout& type, Moved items, const Arrays& arrays) {
  if (type.is_pair()) return false;
  if (arrays.are_back_to_back())
    return equal_keys_are_identical(type, (items + arrays[0].start).items, arrays.items());
  for (size_t i = 0; i < arrays.count(); ++i) {
    if (!equal_keys_are_identical(type, (items + arrays[i].start).items, arrays[i].n)) return false;
  }
  return true;
}

}  // namespace

[[gnu::noinline]] void sort_distinguishable(const ItemLayout& type, Direction direction, void* data,
                                            size_t n, const KernelFinder& finder) {
  const KeyLayout layout = KeyLayout::of_array(type, direction);
  if (n >= kFewestToMergeItems && stable_sort_if_presorted(layout, data, n, finder)) return;
  sort_by_argsort(layout, data, n, finder);
}

void argsort_each(const KeyLayout& layout, const void* keys, const Arrays& arrays, Indices order,
                  const KernelFinder& finder, const Workers& workers) {
  const BatchOrderer batch(layout, keys, arrays, 0, finder);
  const auto together = [&](const OrderedGroup& group) {
    write_relative_order(group, order + group.start);
  };
  const auto alone = [&](const Orderer& orderer, const std::byte* its_keys, Arrays::Array array) {
    orderer.argsort(its_keys, array.n,
                    order + (arrays.are_rows() ? array.index * array.n : array.start));
  };
  batch.run(workers, layout.stride, Orderer::bytes_to_argsort(layout, arrays.longest()), together,
            alone);
}

void stable_sort_each(const KeyLayout& layout, void* data, const Arrays& arrays,
                      const KernelFinder& finder, const Workers& workers) {
  const ItemLayout& type = layout.type;
  any_sort_is_stable(type, {static_cast<std::byte*>(data), type.bytes}, arrays)
      ? sort_arrays(type, data, arrays, {finder, type.served_by, layout.direction}, workers)
      : sort_each_by_key(layout, data, {}, arrays, finder, workers);
}

void sort_each_by_key(const KeyLayout& layout, void* keys, Moved values, const Arrays& arrays,
                      const KernelFinder& finder, const Workers& workers) {
  const Moved items{static_cast<std::byte*>(keys), layout.stride};
  const size_t largest = std::max(items.item_bytes, values.item_bytes);
  const BatchOrderer batch(layout, keys, arrays, largest, finder,
                           has_by_key_kernels(layout, values));
  const auto together = [&](const OrderedGroup& group) {
    const Indices order{const_cast<uint32_t*>(group.order), false};
    permute(items + group.start, group.items(), order, group.spare);
    if (values.item_bytes != 0) permute(values + group.start, group.items(), order, group.spare);
  };
  const auto alone = [&](const Orderer& orderer, const std::byte* its_keys, Arrays::Array array) {
    if (try_by_key_kernel(layout, (items + array.start).items, values + array.start, array.n,
                          finder))
      return;
    orderer.sort(its_keys, array.n, items + array.start, values + array.start);
  };
  batch.run(workers, items.item_bytes + values.item_bytes,
            Orderer::bytes_to_sort(layout, arrays.longest(), largest), together, alone);
}

}  // namespace jitsort
