// The C functions that want only some ranks.
#include "kernels/drivers/drivers.hpp"
#include "kernels/drivers/gather.hpp"
#include "kernels/drivers/ordering.hpp"
#include "runtime/arrays.hpp"
#include "runtime/table_source.hpp"

using namespace jitsort;

namespace {

const ItemType& checked_array_and_rank(const void* data, size_t n, size_t k, jitsort_type type) {
  const ItemType& items = checked_type(type);
  check_array(data, n, items);
  if (k > n) throw BadArgument(concat("k is ", k, ", more than the ", n, " items"));
  return items;
}

// `out` may be null.
void select_with_indices(const KeyLayout& layout, const Matrix& matrix, Ranks ranks, std::byte* out,
                         Indices indices, std::byte* scratch) {
  TableSource source(layout.problem());
  const Orderer orderer(layout, source, scratch);
  for (size_t row = 0; row < matrix.rows; ++row) {
    const auto* const items =
        static_cast<const std::byte*>(matrix.data) + row * matrix.stride * layout.stride;
    const uint64_t* const found = orderer.find_ranks(items, matrix.columns, ranks);
    (indices + row * ranks.count).visit([&]<class Index>(Index* to) {
      for (size_t i = 0; i < ranks.count; ++i) to[i] = static_cast<Index>(found[i]);
    });
    if (out != nullptr)
      gather_by_index(out + row * ranks.count * layout.stride, items, found, ranks.count,
                      layout.stride);
  }
}

}  // namespace

jitsort_status jitsort_select(void* data, size_t n, size_t k, jitsort_type type,
                              jitsort_flags flags) {
  return guarded([&] {
    const ItemType& items = checked_array_and_rank(data, n, k, type);
    TableSource source(items.served_by, checked_direction(flags));
    if (k < n) drivers_of(items).select(data, n, k, source);
  });
}

jitsort_status jitsort_partial_sort(void* data, size_t n, size_t k, jitsort_type type,
                                    jitsort_flags flags) {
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
    const Scratch scratch(Orderer::bytes_to_select(layout, n));
    TableSource source(layout.problem());
    Orderer(layout, source, scratch.data())
        .argselect(static_cast<const std::byte*>(keys), n, k, indices);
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
    if (first > columns || count > columns - first) {
      throw BadArgument(
          concat(count, " ranks from rank ", first, " do not fit a row of ", columns, " items"));
    }
    const size_t total = rows * count;
    if (total == 0) return;
    const Bytes input{data, arrays.extent() * items.bytes, "data"};
    const Bytes output{out, out != nullptr ? total * items.bytes : 0, "out"};
    if (out != nullptr || indices == nullptr) check_array(out, total, items, "out");
    check_apart(input, output);
    Indices order{};
    if (indices != nullptr) {
      order = checked_indices(indices, total, index_type, columns, input);
      checked_indices(indices, total, index_type, columns, output);
    }

    const size_t scratch_bytes =
        indices != nullptr ? Orderer::bytes_to_select(layout, columns) : columns * items.bytes;
    arrays.share_out(
        workers, items.bytes, scratch_bytes, [&](size_t top, size_t end, std::byte* scratch) {
          const Matrix share = arrays.matrix(data, items.bytes, top, end);
          std::byte* const to =
              out != nullptr ? static_cast<std::byte*>(out) + top * count * items.bytes : nullptr;
          if (indices != nullptr)
            return select_with_indices(layout, share, {first, count}, to, order + top * count,
                                       scratch);
          TableSource source(items.served_by, layout.direction);
          select_from_rows(items, share, {first, count}, to, scratch, source);
        });
  });
}
