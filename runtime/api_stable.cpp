// The C functions that keep equal keys in order.
#include "kernels/drivers/by_comparator.hpp"
#include "kernels/drivers/drivers.hpp"
#include "kernels/drivers/ordering.hpp"
#include "kernels/estimate.hpp"
#include "kernels/schedule/bitonic_kernels.hpp"
#include "runtime/batch_orderer.hpp"

using namespace jitsort;

namespace {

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

// With one network over both arrays. False, with nothing done, if there is none or keys tie.
bool sort_distinct_keys(const KeyLayout& layout, void* keys, void* values, size_t value_size,
                        size_t n) {
  if (!layout.is_direct || value_size != layout.stride || n < 2 || n > kMostByKeyItems)
    return false;
  const Kernel* const kernel = TableSource(layout.problem()).rule_kernel(Operation::by_key, n, {});
  ByKeyJob job{values, 0};
  if (kernel != nullptr) kernel->entry(keys, n, &job);
  return job.is_done != 0;
}

// `key_offset` is within an item of `keys`.
void sort_one(const KeyLayout& layout, Moved keys, size_t key_offset, Moved values, size_t n) {
  if (n < 2) return;
  TableSource source(layout.problem());
  with_scratch(Orderer::bytes_to_sort(layout, n, std::max(keys.item_bytes, values.item_bytes)),
               [&](std::byte* scratch) {
                 Orderer(layout, source, scratch).sort(keys.items + key_offset, n, keys, values);
               });
}

void sort_many(const KeyLayout& layout, Moved keys, Moved values, const Arrays& arrays,
               const Workers& workers) {
  const size_t largest = std::max(keys.item_bytes, values.item_bytes);
  const BatchOrderer batch(layout, keys.items, arrays, largest);
  const auto together = [&](const OrderedWindow& window) {
    const Indices order{const_cast<uint32_t*>(window.order), false};
    permute(keys + window.start, window.items(), order, window.spare);
    if (values.item_bytes != 0) permute(values + window.start, window.items(), order, window.spare);
  };
  const auto alone = [&](const Orderer& orderer, const std::byte* its_keys, Arrays::Array array) {
    orderer.sort(its_keys, array.n, keys + array.start, values + array.start);
  };
  batch.run(workers, keys.item_bytes + values.item_bytes,
            Orderer::bytes_to_sort(layout, arrays.longest(), largest), together, alone);
}

// Without a loop for each array, whose end would be mispredicted.
void write_relative_order(const OrderedWindow& window, Indices indices) {
  const size_t n = window.items();
  auto* const starts = reinterpret_cast<uint32_t*>(window.spare);
  std::fill_n(starts, n + 1, 0);
  for (size_t i = 0; i < window.arrays; ++i) starts[window.bounds[i]] = window.bounds[i];
  indices.visit([&, order = window.order](auto* to) {
    for (uint32_t i = 0, start = 0; i < n; ++i) {
      start = std::max(start, starts[i]);
      to[i] = order[i] - start;
    }
  });
}

void argsort_each(const void* keys, const Arrays& arrays, void* order, jitsort_type index_type,
                  const KeyLayout& layout, const Workers& workers) {
  check_array(keys, arrays.extent(), layout.type, "keys");
  const size_t longest = arrays.longest();
  const Indices indices = checked_indices(order, arrays.dense_extent(), index_type, longest,
                                          {keys, arrays.extent() * layout.stride, "keys"});
  arrays.check_offsets_lie_outside(order, indices.bytes(), "the index array");
  if (arrays.items() == 0) return;
  const BatchOrderer batch(layout, keys, arrays, 0);
  const auto together = [&](const OrderedWindow& window) {
    write_relative_order(window, indices + window.start);
  };
  const auto alone = [&](const Orderer& orderer, const std::byte* its_keys, Arrays::Array array) {
    orderer.argsort(its_keys, array.n,
                    indices + (arrays.are_rows() ? array.index * array.n : array.start));
  };
  batch.run(workers, layout.stride, Orderer::bytes_to_argsort(layout, longest), together, alone);
}

void stable_sort_each(void* data, const Arrays& arrays, const KeyLayout& layout,
                      const Workers& workers) {
  const ItemType& type = layout.type;
  check_array(data, arrays.extent(), type);
  arrays.check_offsets_lie_outside(data, type.bytes, "data");
  if (arrays.items() == 0) return;
  const Moved items{static_cast<std::byte*>(data), type.bytes};
  bool any_sort_will_do = !type.is_pair();
  if (any_sort_will_do && arrays.are_back_to_back()) {
    any_sort_will_do =
        equal_keys_are_identical(type, (items + arrays[0].start).items, arrays.items());
  }
  for (size_t i = 0; any_sort_will_do && !arrays.are_back_to_back() && i < arrays.count(); ++i) {
    any_sort_will_do = equal_keys_are_identical(type, (items + arrays[i].start).items, arrays[i].n);
  }
  any_sort_will_do ? sort_each(data, arrays, type, layout.direction, workers)
                   : sort_many(layout, items, {}, arrays, workers);
}

void sort_each_by_key(void* keys, void* values, size_t value_size, const Arrays& arrays,
                      const KeyLayout& layout, const Workers& workers) {
  check_array(keys, arrays.extent(), layout.type, "keys");
  check_values(keys, values, value_size, arrays.extent(), layout.type);
  arrays.check_offsets_lie_outside(keys, layout.stride, "keys");
  arrays.check_offsets_lie_outside(values, value_size, "values");
  if (arrays.items() == 0) return;
  sort_many(layout, {static_cast<std::byte*>(keys), layout.stride},
            {static_cast<std::byte*>(values), value_size}, arrays, workers);
}

}  // namespace

[[gnu::flatten]] jitsort_status jitsort_argsort(const void* keys, size_t n, void* order,
                                                jitsort_type index_type, jitsort_type type,
                                                jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(keys, n, layout.type, "keys");
    const Indices indices =
        checked_indices(order, n, index_type, n, {keys, n * layout.stride, "keys"});
    TableSource source(layout.problem());
    with_scratch(Orderer::bytes_to_argsort(layout, n), [&](std::byte* scratch) {
      Orderer(layout, source, scratch).argsort(static_cast<const std::byte*>(keys), n, indices);
    });
  });
}

[[gnu::flatten]] jitsort_status jitsort_stable_sort(void* data, size_t n, jitsort_type type,
                                                    jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(data, n, layout.type);
    if (layout.type.is_pair() || !equal_keys_are_identical(layout.type, data, n))
      return sort_one(layout, {static_cast<std::byte*>(data), layout.stride}, 0, {}, n);
    TableSource source(layout.type.served_by, layout.direction);
    drivers_of(layout.type).sort(data, n, source);
  });
}

[[gnu::flatten]] jitsort_status jitsort_sort_by_key(void* keys, void* values, size_t value_size,
                                                    size_t n, jitsort_type type,
                                                    jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(keys, n, layout.type, "keys");
    check_values(keys, values, value_size, n, layout.type);
    if (sort_distinct_keys(layout, keys, values, value_size, n)) return;
    sort_one(layout, {static_cast<std::byte*>(keys), layout.stride}, 0,
             {static_cast<std::byte*>(values), value_size}, n);
  });
}

[[gnu::flatten]] jitsort_status jitsort_sort_records(void* data, size_t n, size_t record_size,
                                                     size_t key_offset, jitsort_type key_type,
                                                     jitsort_flags flags) {
  return guarded([&] {
    const ItemType& key = checked_type(key_type);
    const KeyLayout layout{key, checked_direction(flags), record_size, false};
    if (key.is_pair())
      throw BadArgument(concat("a record's key is a number, not the pair ", key.name));
    if (key_offset > record_size || key.bytes > record_size - key_offset) {
      throw BadArgument(concat("the ", key.name, " key at offset ", key_offset,
                               " does not fit a record of ", record_size, " bytes"));
    }
    check_items(data, n, record_size, "data");
    sort_one(layout, {static_cast<std::byte*>(data), record_size}, key_offset, {}, n);
  });
}

jitsort_status jitsort_sort_with(void* data, size_t n, size_t size, jitsort_compare_fn compare,
                                 void* user) {
  // The comparator runs unguarded, so that its exception reaches the caller.
  alignas(64) std::array<std::byte, 4096> on_stack;
  HeapScratch on_heap;
  const jitsort_status status = guarded([&] {
    checked_pointer(compare, "compare");
    check_items(data, n, size, "data");
    if (const size_t bytes = comparator_scratch_bytes(n, size); n > 1 && bytes > on_stack.size())
      on_heap = HeapScratch(bytes);
  });
  if (status == JITSORT_OK && n > 1)
    sort_by_comparator(static_cast<std::byte*>(data), n, size, compare, user,
                       on_heap.data() != nullptr ? on_heap.data() : on_stack.data());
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
