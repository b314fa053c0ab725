// The C functions that want only some ranks.
#include "kernels/select/select.hpp"

#include "kernels/select/rows.hpp"
#include "kernels/select/with_indices.hpp"
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"

using namespace jitsort;

namespace {

// A short call then goes straight to jitsort_sort, which checks the rest.
bool is_a_sort(size_t n, jitsort_type type) {
  return static_cast<size_t>(type) < kItems.size() && is_sorted_whole(kItems[type], n);
}

const ItemLayout& checked_array_and_rank(const void* data, size_t n, size_t k, jitsort_type type) {
  const ItemLayout& items = checked_type(type);
  check_array(data, n, items);
  if (k > n) throw BadArgument(concat("k is ", k, ", more than the ", n, " items"));
  return items;
}

}  // namespace

jitsort_status jitsort_select(void* data, size_t n, size_t k, jitsort_type type,
                              jitsort_flags flags) {
  if (k < n && is_a_sort(n, type)) return jitsort_sort(data, n, type, flags);
  return guarded([&] {
    const ItemLayout& items = checked_array_and_rank(data, n, k, type);
    const KernelSource source = kernels_for(items, checked_direction(flags));
    if (k < n) select_item(items, data, n, k, source);
  });
}

jitsort_status jitsort_partial_sort(void* data, size_t n, size_t k, jitsort_type type,
                                    jitsort_flags flags) {
  if (k - 1 < n && is_a_sort(n, type)) return jitsort_sort(data, n, type, flags);
  return guarded([&] {
    const ItemLayout& items = checked_array_and_rank(data, n, k, type);
    const KernelSource source = kernels_for(items, checked_direction(flags));
    sort_ranks(items, data, n, {0, k}, source);
  });
}

[[gnu::flatten]] jitsort_status jitsort_argselect(const void* keys, size_t n, size_t k, void* order,
                                                  jitsort_type index_type, jitsort_type type,
                                                  jitsort_flags flags) {
  return guarded([&] {
    const ItemLayout& items = checked_array_and_rank(keys, n, k, type);
    const KeyLayout layout{items, checked_direction(flags), items.bytes, false};
    const Indices indices =
        checked_indices(order, n, index_type, n, {keys, n * items.bytes, "keys"});
    argselect(layout, keys, n, k, indices, kTableFinder);
  });
}

[[gnu::flatten]] jitsort_status jitsort_select_rows(const void* data, size_t rows, size_t columns,
                                                    size_t stride, size_t first, size_t count,
                                                    void* out, void* indices,
                                                    jitsort_type index_type, jitsort_type type,
                                                    jitsort_flags flags,
                                                    const jitsort_threads* threads) {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const KeyLayout layout{items, checked_direction(flags), items.bytes, false};
    const Workers workers = checked_workers(threads);
    const Arrays arrays = checked_rows_to_read(rows, columns, stride);
    check_array(data, arrays.extent(), items);
    const Ranks ranks{first, count};
    if (!checked_selection("row", rows, columns, ranks)) return;
    const Indices order =
        checked_selection_outputs(items, {data, arrays.extent() * items.bytes, "data"}, columns,
                                  rows * count, out, indices, index_type);
    indices == nullptr
        ? select_from_rows(items, data, arrays, ranks, out, kernels_for(items, layout.direction),
                           workers)
        : select_with_indices(layout, data, arrays, ranks, out, order, kTableFinder, workers);
  });
}
