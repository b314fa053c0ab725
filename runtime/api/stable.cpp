// The C functions that keep equal keys in order.
#include "kernels/stable/stable.hpp"

#include "kernels/stable/by_comparator.hpp"
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"

using namespace jitsort;

namespace {

KeyLayout checked_layout(jitsort_type type, jitsort_flags flags) {
  const ItemLayout& items = checked_type(type);
  return KeyLayout::of_array(items, checked_direction(flags));
}

// Values have any size and no alignment.
void check_values(const void* keys, const void* values, size_t value_size, size_t n,
                  const ItemLayout& type) {
  check_items(values, n, value_size, "values");
  check_apart({keys, n * type.bytes, "keys"}, {values, n * value_size, "values"});
}

constexpr size_t kScratchAlignment = 64;

// With room to move its start to a cache line.
size_t workspace_bytes(const ItemLayout& type, size_t n) {
  if (n == 0) return 0;
  return Orderer::bytes_to_argsort(KeyLayout::of_array(type, Direction::ascending), n) +
         kScratchAlignment - 1;
}

void check_and_argsort(const void* keys, const Arrays& arrays, void* order, jitsort_type index_type,
                       const KeyLayout& layout, const Workers& workers) {
  check_array(keys, arrays.extent(), layout.type, "keys");
  // Finding the longest array takes a pass, and only a huge one could outgrow the indices.
  const size_t longest = arrays.items() <= INT32_MAX ? arrays.items() : arrays.longest();
  const Indices indices = checked_indices(order, arrays.dense_extent(), index_type, longest,
                                          {keys, arrays.extent() * layout.stride, "keys"});
  check_offsets_lie_outside(arrays, order, indices.bytes(), "the index array");
  if (arrays.items() != 0) argsort_each(layout, keys, arrays, indices, kTableFinder, workers);
}

void check_and_sort_stably(void* data, const Arrays& arrays, const KeyLayout& layout,
                           const Workers& workers) {
  check_array(data, arrays.extent(), layout.type);
  check_offsets_lie_outside(arrays, data, layout.stride, "data");
  if (arrays.items() != 0) stable_sort_each(layout, data, arrays, kTableFinder, workers);
}

void check_and_sort_by_key(void* keys, void* values, size_t value_size, const Arrays& arrays,
                           const KeyLayout& layout, const Workers& workers) {
  check_array(keys, arrays.extent(), layout.type, "keys");
  check_values(keys, values, value_size, arrays.extent(), layout.type);
  check_offsets_lie_outside(arrays, keys, layout.stride, "keys");
  check_offsets_lie_outside(arrays, values, value_size, "values");
  if (arrays.items() == 0) return;
  sort_each_by_key(layout, keys, {static_cast<std::byte*>(values), value_size}, arrays,
                   kTableFinder, workers);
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
    argsort(layout, keys, n, indices, kTableFinder);
  });
}

jitsort_status jitsort_argsort_workspace_size(size_t n, jitsort_type type, size_t* bytes) {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    check_count(n, items.bytes, "keys");
    *checked_pointer(bytes, "bytes") = workspace_bytes(items, n);
  });
}

jitsort_status jitsort_argsort_with_workspace(const void* keys, size_t n, void* order,
                                              jitsort_type index_type, jitsort_type type,
                                              jitsort_flags flags, void* workspace,
                                              size_t workspace_size) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(keys, n, layout.type, "keys");
    const Bytes input{keys, n * layout.stride, "keys"};
    const Indices indices = checked_indices(order, n, index_type, n, input);
    if (n == 0) return;
    checked_pointer(workspace, "the workspace");
    if (const size_t needed = workspace_bytes(layout.type, n); workspace_size < needed) {
      throw BadArgument(concat("the workspace has ", workspace_size, " bytes, and ", n, ' ',
                               layout.type.name, " keys need ", needed));
    }
    const Bytes room{workspace, workspace_size, "the workspace"};
    check_apart(input, room);
    check_apart({order, n * indices.bytes(), "the index array"}, room);
    const size_t gap = -reinterpret_cast<uintptr_t>(workspace) % kScratchAlignment;
    Orderer(layout, kTableFinder, static_cast<std::byte*>(workspace) + gap)
        .argsort(static_cast<const std::byte*>(keys), n, indices);
  });
}

[[gnu::flatten]] jitsort_status jitsort_stable_sort(void* data, size_t n, jitsort_type type,
                                                    jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(data, n, layout.type);
    stable_sort(layout, data, n, kTableFinder);
  });
}

[[gnu::flatten]] jitsort_status jitsort_sort_by_key(void* keys, void* values, size_t value_size,
                                                    size_t n, jitsort_type type,
                                                    jitsort_flags flags) {
  return guarded([&] {
    const KeyLayout layout = checked_layout(type, flags);
    check_array(keys, n, layout.type, "keys");
    check_values(keys, values, value_size, n, layout.type);
    sort_by_key(layout, keys, {static_cast<std::byte*>(values), value_size}, n, kTableFinder);
  });
}

[[gnu::flatten]] jitsort_status jitsort_sort_records(void* data, size_t n, size_t record_size,
                                                     size_t key_offset, jitsort_type key_type,
                                                     jitsort_flags flags) {
  return guarded([&] {
    const ItemLayout& key = checked_type(key_type);
    const KeyLayout layout{key, checked_direction(flags), record_size, false};
    if (key.is_pair())
      throw BadArgument(concat("a record's key is a number, not the pair ", key.name));
    if (key_offset > record_size || key.bytes > record_size - key_offset) {
      throw BadArgument(concat("the ", key.name, " key at offset ", key_offset,
                               " does not fit a record of ", record_size, " bytes"));
    }
    check_items(data, n, record_size, "data");
    sort_records(layout, {static_cast<std::byte*>(data), record_size}, key_offset, {}, n,
                 kTableFinder);
  });
}

jitsort_status jitsort_sort_with(void* data, size_t n, size_t size, jitsort_compare_fn compare,
                                 void* user) {
  // The comparator runs unguarded, so that its exception reaches the caller.
  ComparatorScratch scratch;
  const jitsort_status status = guarded([&] {
    checked_pointer(compare, "compare");
    check_items(data, n, size, "data");
    scratch.reserve(n, size);
  });
  if (status == JITSORT_OK && n > 1)
    sort_by_comparator(static_cast<std::byte*>(data), n, size, compare, user, scratch.data());
  return status;
}

jitsort_status jitsort_argsort_rows(const void* keys, size_t rows, size_t columns, size_t stride,
                                    void* order, jitsort_type index_type, jitsort_type type,
                                    jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    check_and_argsort(keys, checked_rows_to_read(rows, columns, stride), order, index_type,
                      checked_layout(type, flags), checked_workers(threads));
  });
}

jitsort_status jitsort_argsort_segments(const void* keys, size_t data_size, const void* offsets,
                                        jitsort_type offset_type, size_t segments, void* order,
                                        jitsort_type index_type, jitsort_type type,
                                        jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    check_and_argsort(keys, checked_segments(offsets, offset_type, segments, data_size), order,
                      index_type, checked_layout(type, flags), checked_workers(threads));
  });
}

jitsort_status jitsort_stable_sort_rows(void* data, size_t rows, size_t columns, size_t stride,
                                        jitsort_type type, jitsort_flags flags,
                                        const jitsort_threads* threads) {
  return guarded([&] {
    check_and_sort_stably(data, checked_rows(rows, columns, stride), checked_layout(type, flags),
                          checked_workers(threads));
  });
}

jitsort_status jitsort_stable_sort_segments(void* data, size_t data_size, const void* offsets,
                                            jitsort_type offset_type, size_t segments,
                                            jitsort_type type, jitsort_flags flags,
                                            const jitsort_threads* threads) {
  return guarded([&] {
    check_and_sort_stably(data, checked_segments(offsets, offset_type, segments, data_size),
                          checked_layout(type, flags), checked_workers(threads));
  });
}

jitsort_status jitsort_sort_by_key_rows(void* keys, void* values, size_t value_size, size_t rows,
                                        size_t columns, size_t stride, jitsort_type type,
                                        jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    check_and_sort_by_key(keys, values, value_size, checked_rows(rows, columns, stride),
                          checked_layout(type, flags), checked_workers(threads));
  });
}

jitsort_status jitsort_sort_by_key_segments(void* keys, void* values, size_t value_size,
                                            size_t data_size, const void* offsets,
                                            jitsort_type offset_type, size_t segments,
                                            jitsort_type type, jitsort_flags flags,
                                            const jitsort_threads* threads) {
  return guarded([&] {
    check_and_sort_by_key(keys, values, value_size,
                          checked_segments(offsets, offset_type, segments, data_size),
                          checked_layout(type, flags), checked_workers(threads));
  });
}
