// The item types and their memory layouts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace jitsort {

// The types that have kernels, in the order of the public jitsort_type.
enum class Item : uint8_t {
  u16,
  i16,
  u32,
  i32,
  u64,
  i64,
  f32,
  f64,
  kv32,
  kvi32,
  kvf32,
  kv64,
  kvi64,
  kvf64,
  kv32_64,
  kvi32_64,
  kvf32_64,
  f16,
  bf16,
};

enum class Direction : uint8_t { ascending, descending };
inline constexpr std::array<std::string_view, 2> kDirectionNames{"asc", "desc"};

enum class KeyKind : uint8_t { unsigned_integer, signed_integer, floating };

struct ItemLayout {
  std::string_view name;
  KeyKind kind;
  uint8_t key_bytes;  // the key comes first
  uint8_t bytes;
  uint8_t alignment;
  uint8_t fraction_bits = 0;  // of a float
};

inline constexpr std::array<ItemLayout, 19> kItems{{
    {"u16", KeyKind::unsigned_integer, 2, 2, 2},
    {"i16", KeyKind::signed_integer, 2, 2, 2},
    {"u32", KeyKind::unsigned_integer, 4, 4, 4},
    {"i32", KeyKind::signed_integer, 4, 4, 4},
    {"u64", KeyKind::unsigned_integer, 8, 8, 8},
    {"i64", KeyKind::signed_integer, 8, 8, 8},
    {"f32", KeyKind::floating, 4, 4, 4, 23},
    {"f64", KeyKind::floating, 8, 8, 8, 52},
    {"kv32", KeyKind::unsigned_integer, 4, 8, 4},
    {"kvi32", KeyKind::signed_integer, 4, 8, 4},
    {"kvf32", KeyKind::floating, 4, 8, 4, 23},
    {"kv64", KeyKind::unsigned_integer, 8, 16, 8},
    {"kvi64", KeyKind::signed_integer, 8, 16, 8},
    {"kvf64", KeyKind::floating, 8, 16, 8, 52},
    {"kv32_64", KeyKind::unsigned_integer, 4, 16, 8},
    {"kvi32_64", KeyKind::signed_integer, 4, 16, 8},
    {"kvf32_64", KeyKind::floating, 4, 16, 8, 23},
    {"f16", KeyKind::floating, 2, 2, 2, 10},
    {"bf16", KeyKind::floating, 2, 2, 2, 7},
}};

constexpr const ItemLayout& layout_of(Item item) { return kItems[static_cast<size_t>(item)]; }

constexpr bool is_pair(Item item) { return layout_of(item).bytes > layout_of(item).key_bytes; }

constexpr bool has_argsort_kernels(Item item) {
  return !is_pair(item) && layout_of(item).bytes >= 4;
}

// The type of the same layout whose keys are their own ranks.
constexpr Item unsigned_item(Item item) {
  size_t index = 0;
  while (kItems[index].key_bytes != layout_of(item).key_bytes ||
         kItems[index].bytes != layout_of(item).bytes ||
         kItems[index].kind != KeyKind::unsigned_integer) {
    ++index;
  }
  return static_cast<Item>(index);
}

// Generated code sees an item as a word that it compares and, in 16-byte items, a payload word.
constexpr unsigned word_bytes(Item item) {
  return layout_of(item).bytes < 8 ? layout_of(item).bytes : 8;
}
constexpr bool has_payload(Item item) { return layout_of(item).bytes > 8; }
constexpr unsigned words_of(Item item) { return has_payload(item) ? 2 : 1; }

}  // namespace jitsort
