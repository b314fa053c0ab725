#include "kernels/stable/ordering.hpp"

#include "kernels/stable/buckets/by_counting.hpp"
#include "kernels/stable/buckets/long_argsort.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/stable/shortcuts/presorted.hpp"
#include "kernels/stable/shortcuts/repeats.hpp"

namespace jitsort {
namespace {

template <class S>
bool has_no_negative_zero_or_nan(const typename S::Rec* items, size_t n, uint64_t nans) {
  using Bits = typename S::Key;
  constexpr auto kSign = static_cast<Bits>(sign_bit(sizeof(Bits)));
  // The sign bit of each term tells, with arithmetic that the baseline vector instructions have.
  Bits found = 0;
  for (size_t i = 0; i < n; ++i) {
    const Bits key = items[i].key;
    const Bits magnitude = key & ~kSign;
    found |= (magnitude + static_cast<Bits>(nans)) | ((magnitude - 1) & key);
  }
  return (found & kSign) == 0;
}

}  // namespace

bool equal_keys_are_identical(const ItemLayout& layout, const void* keys, size_t n) {
  if (layout.kind != KeyKind::floating) return true;
  return visit_shape(layout.id, [&]<class S>() {
    return !S::kFloating ||
           has_no_negative_zero_or_nan<S>(static_cast<const typename S::Rec*>(keys), n,
                                          nans_per_sign(layout));
  });
}

void encode_keys(const KeyLayout& layout, const std::byte* keys, size_t n, void* words) {
  layout.read_words(keys, [&]<class Reader>(Reader reader) {
    reader.encode(n, static_cast<typename Reader::Word*>(words));
  });
}

[[gnu::flatten]] void permute(Moved moved, size_t n, Indices order, std::byte* spare) {
  std::memcpy(spare, moved.items, n * moved.item_bytes);
  order.visit([&](const auto* indices) {
    gather_by_index(moved.items, spare, indices, n, moved.item_bytes);
  });
}

size_t Orderer::bytes_for_any_method(const KeyLayout& layout, size_t n, bool is_wide) {
  const ItemLayout& type = layout.type;
  const size_t tagged =
      std::min(n, type.key_bytes <= 2 ? most_not_counted(type) : kMostTaggedAtOnce);
  const size_t for_tags = argsort_scratch_bytes(tagged, layout.word_bytes()) +
                          (type.form == Form::split ? padded_bytes(tagged, 4) : 0);
  if (n == tagged) return for_tags;
  return std::max(for_tags, type.key_bytes <= 2 ? bytes_to_argsort_by_counting(type, n)
                                                : bytes_to_argsort_long_array(type, n, is_wide));
}

void Orderer::argsort_by_any_method(const std::byte* keys, size_t n, Indices order) const {
  if (n < 2) return order.visit([&](auto* indices) { std::fill_n(indices, n, 0); });
  if (n >= kFewestForShortcuts && (argsort_if_presorted(*this, keys, n, order) ||
                                   argsort_if_keys_repeat(*this, keys, n, order)))
    return;
  if (layout.type.key_bytes <= 2 && n > most_not_counted(layout.type))
    return argsort_by_counting(layout, keys, n, order, scratch);
  if (n > kMostTaggedAtOnce) return argsort_long_array(*this, keys, n, order);
  if (layout.type.form == Form::split) return argsort_split_keys(keys, n, order);
  if (layout.is_direct) return run_kernel(keys, n, order);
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
  const KeyLayout halves{layout_of(Item::u64), layout.direction, layout.stride, false};
  encode_keys(halves, keys + 8, n, scratch);
  run_kernel(scratch, n, order);
  order.visit([&]<class Index>(Index* indices) {
    if (std::adjacent_find(indices, indices + n, [&](Index a, Index b) {
          return high_half(a) == high_half(b);
        }) == indices + n)
      return;
    auto* const by_low = reinterpret_cast<uint32_t*>(scratch + argsort_scratch_bytes(n, 8));
    encode_keys(halves, keys, n, scratch);
    run_kernel(scratch, n, {by_low, false});
    const uint64_t flip = OrdinalMap(Item::u64, layout.direction).flip ^ sign_bit(8);
    for (size_t i = 0; i < n; ++i)
      reinterpret_cast<uint64_t*>(scratch)[i] = high_half(by_low[i]) ^ flip;
    run_kernel(scratch, n, order);
    for (size_t i = 0; i < n; ++i) indices[i] = by_low[indices[i]];
  });
}

}  // namespace jitsort
