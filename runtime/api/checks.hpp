// Turns C arguments into checked values.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <vector>

#include <jitsort/jitsort.h>

#include "kernels/batch/arrays.hpp"
#include "kernels/model/indices.hpp"
#include "kernels/model/item.hpp"
#include "kernels/model/spec.hpp"
#include "kernels/model/text.hpp"
#include "runtime/api/status.hpp"

namespace jitsort {

// The checks below throw BadArgument. They are inline because a short sort takes about as long as
// a few calls, and they build their messages out of line.
template <class Message>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(Message message) {
  throw BadArgument(message());
}

inline const ItemLayout& checked_type(jitsort_type type) {
  if (static_cast<size_t>(type) >= kItems.size())
    refuse(
        [=] { return concat("unknown item type ", type, "; types are 0 to ", kItems.size() - 1); });
  return kItems[type];
}

inline const ItemLayout& checked_index_type(jitsort_type type, const char* name) {
  if (type != JITSORT_U32 && type != JITSORT_I32 && type != JITSORT_U64 && type != JITSORT_I64)
    refuse([=] { return concat(name, ' ', type, " is not JITSORT_U32, _I32, _U64 or _I64"); });
  return kItems[type];
}

inline Direction checked_direction(jitsort_flags flags) {
  if (flags > JITSORT_DESCENDING)
    refuse([=] {
      return concat("unknown flags ", flags, "; use JITSORT_ASCENDING or JITSORT_DESCENDING");
    });
  return static_cast<Direction>(flags);
}

// What has overflowed is left for check_count to refuse.
inline size_t saturated_product(size_t a, size_t b) {
  size_t product = 0;
  return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

inline void check_count(size_t n, size_t item_bytes, const char* name) {
  // No address space has more than 57 bits.
  if (size_t bytes = 0; __builtin_mul_overflow(n, item_bytes, &bytes) || bytes >> 57 != 0) {
    refuse(
        [=] { return concat(name, ": ", n, " items cannot fit in memory; is a count negative?"); });
  }
}

// Items of any alignment.
inline void check_items(const void* data, size_t n, size_t item_bytes, const char* name) {
  if (item_bytes == 0) refuse([=] { return concat(name, ": the size of an item is 0"); });
  if (data == nullptr && n != 0) refuse([=] { return concat(name, " is NULL"); });
  check_count(n, item_bytes, name);
}

inline void check_array(const void* data, size_t n, const ItemLayout& layout,
                        const char* name = "data") {
  if ((reinterpret_cast<uintptr_t>(data) & (layout.alignment - 1U)) != 0 && n != 0) {
    refuse([name, alignment = layout.alignment] {
      return concat(name, " must be aligned to ", alignment, " bytes");
    });
  }
  check_items(data, n, layout.bytes, name);
}

struct Bytes {
  const void* start;
  size_t size;
  const char* name;
};

inline void check_apart(Bytes a, Bytes b) {
  const uintptr_t distance =
      reinterpret_cast<uintptr_t>(b.start) - reinterpret_cast<uintptr_t>(a.start);
  if ((distance < a.size && b.size != 0) || (-distance < b.size && a.size != 0))
    refuse([one = a.name, other = b.name] { return concat(one, " and ", other, " overlap"); });
}

// Room for `count` indices into arrays of up to `longest` items.
inline Indices checked_indices(void* data, size_t count, jitsort_type index_type, size_t longest,
                               Bytes apart_from) {
  const ItemLayout& type = checked_index_type(index_type, "index type");
  if (type.bytes == 4 && longest > size_t{1} << (index_type == JITSORT_I32 ? 31 : 32)) {
    refuse([longest, &type] {
      return concat(type.name, " indices are too narrow for ", longest, " items; use 64 bits");
    });
  }
  check_array(data, count, type, "the index array");
  check_apart(apart_from, {data, count * type.bytes, "the index array"});
  return {data, type.bytes == 8};
}

// Returns whether there is anything to select. `array` is what the message calls one of them.
inline bool checked_selection(const char* array, size_t arrays, size_t n, Ranks ranks) {
  if (arrays != 0 && (ranks.first > n || ranks.count > n - ranks.first)) {
    refuse([=] {
      return concat("a ", array, " of ", n, " items has no k = ", ranks.count, " from rank ",
                    ranks.first, " on");
    });
  }
  return arrays != 0 && ranks.count != 0;
}

// Each has room for `total` items, and one may be null. Returns the indices.
inline Indices checked_selection_outputs(const ItemLayout& type, Bytes input, size_t n,
                                         size_t total, void* out, void* indices,
                                         jitsort_type index_type) {
  const Bytes output{out, out != nullptr ? total * type.bytes : 0, "out"};
  if (out != nullptr || indices == nullptr) check_array(out, total, type, "out");
  check_apart(input, output);
  if (indices == nullptr) return {};
  checked_indices(indices, total, index_type, n, output);
  return checked_indices(indices, total, index_type, n, input);
}

template <class Pointer>
Pointer checked_pointer(Pointer pointer, const char* name) {
  if (pointer == nullptr) throw BadArgument(concat(name, " is NULL"));
  return pointer;
}

template <class Struct>
Struct& checked_struct(Struct* pointer, const char* name, size_t first_size = sizeof(Struct)) {
  if (checked_pointer(pointer, name)->struct_size < first_size) {
    throw BadArgument(
        concat(name, "->struct_size is ", pointer->struct_size, "; set it to sizeof"));
  }
  return *pointer;
}

// Null means the calling thread alone.
Workers checked_workers(const jitsort_threads* threads);

Arrays checked_rows(size_t rows, size_t columns, size_t stride);
// These may overlap.
Arrays checked_rows_to_read(size_t rows, size_t columns, size_t stride);
Arrays checked_segments(const void* offsets, jitsort_type offset_type, size_t segments,
                        size_t data_size);

// Of an array that the call writes.
void check_offsets_lie_outside(const Arrays& arrays, const void* data, size_t item_bytes,
                               const char* name);

std::vector<Direction> checked_orders(jitsort_orders orders);

// Fields that the caller's header lacks are zero. A program built against a later header is served,
// unless it asks for something new.
template <class Options>
Options checked_options(const Options* options, size_t size_in_first_release,
                        const char* name = "options") {
  constexpr size_t kLargestPlausible = 4096;
  checked_struct(options, name, size_in_first_release);
  if (options->struct_size > kLargestPlausible)
    throw BadArgument(concat(name, "->struct_size is too large; set it to the size of the struct"));
  Options result{};
  const auto* const bytes = reinterpret_cast<const char*>(options);
  const size_t known = std::min(options->struct_size, sizeof result);
  if (std::any_of(bytes + known, bytes + options->struct_size, std::identity{}))
    throw Unsupported("an option is set that this release of the library does not know");
  std::memcpy(&result, bytes, known);
  return result;
}

}  // namespace jitsort
