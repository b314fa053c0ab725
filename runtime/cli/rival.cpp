#include "runtime/cli/rival.hpp"

#include <array>

#include "runtime/cli/item_types.hpp"

namespace jitsort::cli {
namespace {

// Either 16-bit float, short of NaNs, as std::sort can compare it.
struct Half {
  uint16_t bits;

  [[nodiscard]] int value() const { return bits < 0x8000 ? bits : 0x7fff - bits; }
  bool operator<(Half other) const { return value() < other.value(); }
};

template <class Key>
Key random_key(std::mt19937_64& random) {
  if constexpr (std::is_class_v<Key>) {
    return {static_cast<uint16_t>(random() & 0xbfff)};  // no infinity or NaN
  } else if constexpr (sizeof(Key) == 16) {
    return Key{random()} << 64 | random();
  } else {
    return key_from_bits<Key>(random());
  }
}

template <class T>
constexpr Rival rival() {
  using Key = std::remove_reference_t<decltype(key_of(std::declval<T&>()))>;
  return {sizeof(T), sizeof(Key),
          [](void* items, size_t count, std::mt19937_64& random) {
            for (T& item : std::span(static_cast<T*>(items), count)) {
              key_of(item) = random_key<Key>(random);
              if constexpr (IsPair<T>) item.value = static_cast<decltype(item.value)>(random());
            }
          },
          [](void* items, size_t n, Order order) {
            T* const data = static_cast<T*>(items);
            if (order == Order::ascending) return std::sort(data, data + n, KeyLess{});
            std::sort(data, data + n, [](const T& a, const T& b) { return KeyLess{}(b, a); });
          }};
}

constexpr std::array<std::pair<Type, Rival>, 22> kRivals{{
    {Type::u16, rival<uint16_t>()},
    {Type::i16, rival<int16_t>()},
    {Type::u32, rival<uint32_t>()},
    {Type::i32, rival<int32_t>()},
    {Type::u64, rival<uint64_t>()},
    {Type::i64, rival<int64_t>()},
    {Type::f32, rival<float>()},
    {Type::f64, rival<double>()},
    {Type::kv32, rival<Pair<uint32_t, uint32_t>>()},
    {Type::kvi32, rival<Pair<int32_t, uint32_t>>()},
    {Type::kvf32, rival<Pair<float, uint32_t>>()},
    {Type::kv64, rival<Pair<uint64_t, uint64_t>>()},
    {Type::kvi64, rival<Pair<int64_t, uint64_t>>()},
    {Type::kvf64, rival<Pair<double, uint64_t>>()},
    {Type::kv32_64, rival<Pair<uint32_t, uint64_t>>()},
    {Type::kvi32_64, rival<Pair<int32_t, uint64_t>>()},
    {Type::kvf32_64, rival<Pair<float, uint64_t>>()},
    {Type::f16, rival<Half>()},
    {Type::bf16, rival<Half>()},
    {Type::u8, rival<uint8_t>()},
    {Type::i8, rival<int8_t>()},
    {Type::u128, rival<UInt128>()},
}};

}  // namespace

const Rival& rival_for(Type type) {
  const auto* const found = std::ranges::find(kRivals, type, &std::pair<Type, Rival>::first);
  return kRivals.at(found - kRivals.begin()).second;
}

bool Rival::agree(std::string_view ours, std::string_view theirs) const {
  size_t imbalance = 0;
  for (size_t at = 0; at < ours.size(); at += item_bytes) {
    if (ours.substr(at, key_bytes) != theirs.substr(at, key_bytes)) return false;
    const auto hash_of = [&](std::string_view items) {
      std::string item(items.substr(at, item_bytes));
      if (item_bytes == 4 * key_bytes) item.erase(4, 4);  // padding, which C++ need not copy
      return std::hash<std::string>{}(item);
    };
    if (item_bytes > key_bytes) imbalance += hash_of(ours) - hash_of(theirs);
  }
  return imbalance == 0;
}

}  // namespace jitsort::cli
