#include "kernels/stable/ordering.hpp"

#include "kernels/model/shape.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/stable/stable_words.hpp"

namespace jitsort {
namespace {

template <class Bits>
bool has_no_negative_zero_or_nan(const void* keys, size_t n, uint64_t nans) {
  constexpr auto kSign = static_cast<Bits>(sign_bit(sizeof(Bits)));
  // The sign bit of each term tells, with arithmetic that the baseline vector instructions have.
  Bits found = 0;
  for (size_t i = 0; i < n; ++i) {
    const Bits key = static_cast<const Bits*>(keys)[i];
    const Bits magnitude = key & ~kSign;
    found |= (magnitude + static_cast<Bits>(nans)) | ((magnitude - 1) & key);
  }
  return (found & kSign) == 0;
}

}  // namespace

bool equal_keys_are_identical(const ItemLayout& layout, const void* keys, size_t n) {
  if (layout.kind != KeyKind::floating) return true;
  const uint64_t nans = nans_per_sign(layout);
  if (layout.bytes == 2) return has_no_negative_zero_or_nan<uint16_t>(keys, n, nans);
  return layout.bytes == 4 ? has_no_negative_zero_or_nan<uint32_t>(keys, n, nans)
                           : has_no_negative_zero_or_nan<uint64_t>(keys, n, nans);
}

void encode_keys(const KeyLayout& layout, const std::byte* keys, size_t n, void* words) {
  const OrdinalMap map(layout.type.served_by, layout.direction);
  const auto with_key = [&]<class Key, class Word>() {
    auto* const typed = static_cast<Word*>(words);
    if (layout.type.kind == KeyKind::floating) {
      encode_stable_words<Shape<Key, sizeof(Key), true>>(keys, layout.stride, n, map, typed);
    } else {
      encode_stable_words<Shape<Key, sizeof(Key), false>>(keys, layout.stride, n, map, typed);
    }
  };
  switch (layout.type.key_bytes) {
    case 1:
      for (size_t i = 0; i < n; ++i)
        static_cast<int32_t*>(words)[i] =
            static_cast<uint8_t>(keys[i * layout.stride]) ^ static_cast<uint8_t>(map.flip >> 8);
      return;
    case 2: return with_key.operator()<uint16_t, int32_t>();
    case 4: return with_key.operator()<uint32_t, int32_t>();
    default: return with_key.operator()<uint64_t, int64_t>();
  }
}

[[gnu::flatten]] void permute(Moved moved, size_t n, Indices order, std::byte* spare) {
  std::memcpy(spare, moved.items, n * moved.item_bytes);
  order.visit([&](const auto* indices) {
    gather_by_index(moved.items, spare, indices, n, moved.item_bytes);
  });
}

void Orderer::encode_and_argsort(const std::byte* keys, size_t n, Indices order) const {
  if (n < 2) return order.visit([&](auto* indices) { std::fill_n(indices, n, 0); });
  if (layout.type.form == Form::split) return argsort_split_keys(keys, n, order);
  encode_keys(layout, keys, n, scratch);
  run_kernel(scratch, n, order);
}

// By the high halves alone if they all differ; or else by the low halves, and then the high ones.
void Orderer::argsort_split_keys(const std::byte* keys, size_t n, Indices order) const {
  const auto high_half = [&](size_t index) {
    uint64_t half = 0;
    std::memcpy(&half, keys + index * layout.stride + 8, 8);
    return half;
  };
  encode_keys(layout, keys + 8, n, scratch);
  run_kernel(scratch, n, order);
  order.visit([&]<class Index>(Index* indices) {
    if (std::adjacent_find(indices, indices + n, [&](Index a, Index b) {
          return high_half(a) == high_half(b);
        }) == indices + n)
      return;
    auto* const by_low = reinterpret_cast<Index*>(scratch + argsort_scratch_bytes(n, 8));
    encode_keys(layout, keys, n, scratch);
    run_kernel(scratch, n, {by_low, order.is_wide});
    const uint64_t flip = OrdinalMap(Item::u64, layout.direction).flip ^ sign_bit(8);
    for (size_t i = 0; i < n; ++i)
      reinterpret_cast<uint64_t*>(scratch)[i] = high_half(by_low[i]) ^ flip;
    run_kernel(scratch, n, order);
    for (size_t i = 0; i < n; ++i) indices[i] = by_low[indices[i]];
  });
}

}  // namespace jitsort
