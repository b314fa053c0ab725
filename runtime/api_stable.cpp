// The C functions that keep equal keys in order.
#include "kernels/drivers/by_comparator.hpp"
#include "kernels/drivers/drivers.hpp"
#include "kernels/drivers/ordering.hpp"
#include "runtime/api_batches.hpp"
#include "runtime/table_source.hpp"

using namespace jitsort;

namespace {

using Moved = Orderer::Moved;

KeyLayout checked_layout(jitsort_type type, jitsort_flags flags) {
  const ItemType& items = checked_type(type);
  return KeyLayout::of_array(items, checked_direction(flags));
}

// Values have any size and no alignment.
void check_values(const void* keys, const void* values, size_t value_size, size_t n,
                  const ItemType& type) {
  check_items(values, n, value_size, "values");
  check_apart({keys, n * type.bytes, "keys"}, {values, n * value_size, "values"});
}

// `key_offset` is within an item of `keys`.
void sort_one(const KeyLayout& layout, Moved keys, size_t key_offset, Moved values, size_t n) {
  if (n < 2) return;
  const Scratch scratch(
      Orderer::bytes_to_sort(layout, n, std::max(keys.item_bytes, values.item_bytes)));
  TableSource source(layout.problem());
  Orderer(layout, source, scratch.data()).sort(keys.items + key_offset, n, keys, values);
}

void sort_many(const KeyLayout& layout, Moved keys, Moved values, const Arrays& arrays,
               const Workers& workers) {
  const size_t bytes = Orderer::bytes_to_sort(layout, arrays.longest(),
                                              std::max(keys.item_bytes, values.item_bytes));
  arrays.share_out(workers, keys.item_bytes + values.item_bytes, bytes,
                   [&](size_t first, size_t end, std::byte* scratch) {
                     TableSource source(layout.problem());
                     const Orderer orderer(layout, source, scratch);
                     arrays.for_each(first, end, [&](size_t start, size_t n, size_t) {
                       orderer.sort((keys + start).items, n, keys + start, values + start);
                     });
                   });
}

void argsort_each(const void* keys, const Arrays& arrays, void* order, jitsort_type index_type,
                  const KeyLayout& layout, const Workers& workers) {
  check_array(keys, arrays.extent(), layout.type, "keys");
  const size_t longest = arrays.longest();
  const Indices indices = checked_indices(order, arrays.dense_extent(), index_type, longest,
                                          {keys, arrays.extent() * layout.stride, "keys"});
  if (arrays.items() == 0) return;
  arrays.share_out(workers, layout.stride, Orderer::bytes_to_argsort(layout, longest),
                   [&](size_t first, size_t end, std::byte* scratch) {
                     TableSource source(layout.problem());
                     const Orderer orderer(layout, source, scratch);
                     arrays.for_each(first, end, [&](size_t start, size_t n, size_t dense_start) {
                       orderer.argsort(static_cast<const std::byte*>(keys) + start * layout.stride,
                                       n, indices + dense_start);
                     });
                   });
}

void stable_sort_each(void* data, const Arrays& arrays, const KeyLayout& layout,
                      const Workers& workers) {
  const ItemType& type = layout.type;
  check_array(data, arrays.extent(), type);
  if (arrays.items() == 0) return;
  const Moved items{static_cast<std::byte*>(data), type.bytes};
  bool any_sort_will_do = !type.is_pair();
  if (any_sort_will_do && type.kind == KeyKind::floating) {
    arrays.for_each([&](size_t start, size_t n, size_t) {
      any_sort_will_do =
          any_sort_will_do && equal_keys_are_identical(type, (items + start).items, n);
    });
  }
  any_sort_will_do ? sort_each(data, arrays, type, layout.direction, workers)
                   : sort_many(layout, items, {}, arrays, workers);
}

void sort_each_by_key(void* keys, void* values, size_t value_size, const Arrays& arrays,
                      const KeyLayout& layout, const Workers& workers) {
  check_array(keys, arrays.extent(), layout.type, "keys");
  check_values(keys, values, value_size, arrays.extent(), layout.type);
  if (arrays.items() == 0) return;
  sort_many(layout, {static_cast<std::byte*>(keys), layout.stride},
            {static_cast<std::byte*>(values), value_size}, arrays, workers);
}

}  // namespace

jitsort_status jitsort_argsort(const void* keys, size_t n, void* order, jitsort_type index_type,
                               jitsort_type type, jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(keys, n, layout.type, "keys");
    const Indices indices =
        checked_indices(order, n, index_type, n, {keys, n * layout.stride, "keys"});
    const Scratch scratch(Orderer::bytes_to_argsort(layout, n));
    TableSource source(layout.problem());
    Orderer(layout, source, scratch.data())
        .argsort(static_cast<const std::byte*>(keys), n, indices);
  });
}

jitsort_status jitsort_stable_sort(void* data, size_t n, jitsort_type type, jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(data, n, layout.type);
    if (layout.type.is_pair() || !equal_keys_are_identical(layout.type, data, n))
      return sort_one(layout, {static_cast<std::byte*>(data), layout.stride}, 0, {}, n);
    TableSource source(layout.type.served_by, layout.direction);
    drivers_of(layout.type).sort(data, n, source);
  });
}

jitsort_status jitsort_sort_by_key(void* keys, void* values, size_t value_size, size_t n,
                                   jitsort_type type, jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(keys, n, layout.type, "keys");
    check_values(keys, values, value_size, n, layout.type);
    sort_one(layout, {static_cast<std::byte*>(keys), layout.stride}, 0,
             {static_cast<std::byte*>(values), value_size}, n);
  });
}

jitsort_status jitsort_sort_records(void* data, size_t n, size_t record_size, size_t key_offset,
                                    jitsort_type key_type, jitsort_flags flags) {
  return guarded([&] {
    const ItemType& key = checked_type(key_type);
    const KeyLayout layout{key, checked_direction(flags), record_size, false};
    if (key.is_pair())
      throw BadArgument(concat("a record's key is a number, not a ", key.name, " pair"));
    if (key_offset > record_size || key.bytes > record_size - key_offset) {
      throw BadArgument(concat("a ", key.name, " key at offset ", key_offset,
                               " does not fit a record of ", record_size, " bytes"));
    }
    check_items(data, n, record_size, "data");
    sort_one(layout, {static_cast<std::byte*>(data), record_size}, key_offset, {}, n);
  });
}

jitsort_status jitsort_sort_with(void* data, size_t n, size_t size, jitsort_compare_fn compare,
                                 void* user) {
  // The comparator runs unguarded, so that its exception reaches the caller.
  std::optional<Scratch> scratch;
  const jitsort_status status = guarded([&] {
    checked_pointer(compare, "compare");
    check_items(data, n, size, "data");
    if (n > 1) scratch.emplace(comparator_scratch_bytes(n, size));
  });
  if (scratch)
    sort_by_comparator(static_cast<std::byte*>(data), n, size, compare, user, scratch->data());
  return status;
}

jitsort_status jitsort_argsort_rows(const void* keys, size_t rows, size_t columns, size_t stride,
                                    void* order, jitsort_type index_type, jitsort_type type,
                                    jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    argsort_each(keys, Arrays::rows(rows, columns, stride), order, index_type,
                 checked_layout(type, flags), Workers(threads));
  });
}

jitsort_status jitsort_argsort_segments(const void* keys, size_t data_size, const void* offsets,
                                        jitsort_type offset_type, size_t segments, void* order,
                                        jitsort_type index_type, jitsort_type type,
                                        jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    argsort_each(keys, Arrays::segments(offsets, offset_type, segments, data_size), order,
                 index_type, checked_layout(type, flags), Workers(threads));
  });
}

jitsort_status jitsort_stable_sort_rows(void* data, size_t rows, size_t columns, size_t stride,
                                        jitsort_type type, jitsort_flags flags,
                                        const jitsort_threads* threads) {
  return guarded([&] {
    stable_sort_each(data, Arrays::rows(rows, columns, stride), checked_layout(type, flags),
                     Workers(threads));
  });
}

jitsort_status jitsort_stable_sort_segments(void* data, size_t data_size, const void* offsets,
                                            jitsort_type offset_type, size_t segments,
                                            jitsort_type type, jitsort_flags flags,
                                            const jitsort_threads* threads) {
  return guarded([&] {
    stable_sort_each(data, Arrays::segments(offsets, offset_type, segments, data_size),
                     checked_layout(type, flags), Workers(threads));
  });
}

jitsort_status jitsort_sort_by_key_rows(void* keys, void* values, size_t value_size, size_t rows,
                                        size_t columns, size_t stride, jitsort_type type,
                                        jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    sort_each_by_key(keys, values, value_size, Arrays::rows(rows, columns, stride),
                     checked_layout(type, flags), Workers(threads));
  });
}

jitsort_status jitsort_sort_by_key_segments(void* keys, void* values, size_t value_size,
                                            size_t data_size, const void* offsets,
                                            jitsort_type offset_type, size_t segments,
                                            jitsort_type type, jitsort_flags flags,
                                            const jitsort_threads* threads) {
  return guarded([&] {
    sort_each_by_key(keys, values, value_size,
                     Arrays::segments(offsets, offset_type, segments, data_size),
                     checked_layout(type, flags), Workers(threads));
  });
}
