// The C functions that want only some ranks.
#include "kernels/drivers/drivers.hpp"
#include "kernels/drivers/gather.hpp"
#include "kernels/drivers/ordering.hpp"
#include "kernels/drivers/selection.hpp"
#include "runtime/batch_orderer.hpp"

using namespace jitsort;

namespace {

bool is_sorted_whole(size_t n, jitsort_type type) {
  return static_cast<size_t>(type) < kItems.size() && n <= most_sorted_whole(kItems[type].bytes);
}

const ItemType& checked_array_and_rank(const void* data, size_t n, size_t k, jitsort_type type) {
  const ItemType& items = checked_type(type);
  check_array(data, n, items);
  if (k > n) throw BadArgument(concat("k is ", k, ", more than the ", n, " items"));
  return items;
}

// Where one row's results go. `items` may be null.
struct Results {
  std::byte* items;
  size_t item_bytes;
  Indices indices;
  size_t count;

  // The row's first item has index `origin`.
  template <class Found>
  void write(size_t row, const std::byte* source, const Found* found, size_t origin) const {
    (indices + row * count).visit([&]<class Index>(Index* to) {
      for (size_t i = 0; i < count; ++i) to[i] = static_cast<Index>(found[i] - origin);
    });
    if (items != nullptr)
      gather_by_index(items + row * count * item_bytes, source, found, count, item_bytes);
  }
};

void select_with_indices(const KeyLayout& layout, const std::byte* data, const Arrays& rows,
                         Ranks ranks, const Results& results, const Workers& workers) {
  const BatchOrderer batch(layout, data, rows, 0);
  const auto together = [&](const OrderedWindow& window) {
    for (size_t i = 0; i < window.arrays; ++i) {
      results.write(window.first_array + i, data + window.start * layout.stride,
                    window.order + window.bounds[i] + ranks.first, window.bounds[i]);
    }
  };
  const auto alone = [&](const Orderer& orderer, const std::byte* items, Arrays::Array row) {
    results.write(row.index, items, orderer.find_ranks(items, row.n, ranks), 0);
  };
  batch.run(workers, layout.stride, Orderer::bytes_to_select(layout, rows.longest()), together,
            alone);
}

}  // namespace

jitsort_status jitsort_select(void* data, size_t n, size_t k, jitsort_type type,
                              jitsort_flags flags) {
  if (k < n && is_sorted_whole(n, type)) return jitsort_sort(data, n, type, flags);
  return guarded([&] {
    const ItemType& items = checked_array_and_rank(data, n, k, type);
    TableSource source(items.served_by, checked_direction(flags));
    if (k < n) drivers_of(items).select(data, n, k, source);
  });
}

jitsort_status jitsort_partial_sort(void* data, size_t n, size_t k, jitsort_type type,
                                    jitsort_flags flags) {
  if (k - 1 < n && is_sorted_whole(n, type)) return jitsort_sort(data, n, type, flags);
  return guarded([&] {
    const ItemType& items = checked_array_and_rank(data, n, k, type);
    TableSource source(items.served_by, checked_direction(flags));
    sort_ranks(items, data, n, {0, k}, source);
  });
}

jitsort_status jitsort_argselect(const void* keys, size_t n, size_t k, void* order,
                                 jitsort_type index_type, jitsort_type type, jitsort_flags flags) {
  return guarded([&] {
    const ItemType& items = checked_array_and_rank(keys, n, k, type);
    const KeyLayout layout{items, checked_direction(flags), items.bytes, false};
    const Indices indices =
        checked_indices(order, n, index_type, n, {keys, n * items.bytes, "keys"});
    TableSource source(layout.problem());
    with_scratch(Orderer::bytes_to_select(layout, n), [&](std::byte* scratch) {
      Orderer(layout, source, scratch)
          .argselect(static_cast<const std::byte*>(keys), n, k, indices);
    });
  });
}

jitsort_status jitsort_select_rows(const void* data, size_t rows, size_t columns, size_t stride,
                                   size_t first, size_t count, void* out, void* indices,
                                   jitsort_type index_type, jitsort_type type, jitsort_flags flags,
                                   const jitsort_threads* threads) {
  return guarded([&] {
    const ItemType& items = checked_type(type);
    const KeyLayout layout{items, checked_direction(flags), items.bytes, false};
    const Workers workers(threads);
    const Arrays arrays = Arrays::rows(rows, columns, stride);
    check_array(data, arrays.extent(), items);
    if (rows != 0 && (first > columns || count > columns - first)) {
      throw BadArgument(
          concat("a row of ", columns, " items has no k = ", count, " from rank ", first, " on"));
    }
    const size_t total = rows * count;
    if (total == 0) return;
    const Bytes input{data, arrays.extent() * items.bytes, "data"};
    const Bytes output{out, out != nullptr ? total * items.bytes : 0, "out"};
    if (out != nullptr || indices == nullptr) check_array(out, total, items, "out");
    check_apart(input, output);
    auto* const to = static_cast<std::byte*>(out);
    if (indices != nullptr) {
      checked_indices(indices, total, index_type, columns, output);
      const Results results{to, items.bytes,
                            checked_indices(indices, total, index_type, columns, input), count};
      return select_with_indices(layout, static_cast<const std::byte*>(data), arrays,
                                 {first, count}, results, workers);
    }
    arrays.share_out(workers, items.bytes, columns * items.bytes,
                     [&](size_t top, size_t end, std::byte* scratch) {
                       TableSource source(items.served_by, layout.direction);
                       select_from_rows(items, arrays.matrix(data, items.bytes, top, end),
                                        {first, count}, to + top * count * items.bytes, scratch,
                                        source);
                     });
  });
}
