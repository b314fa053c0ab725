#include "kernels/drivers/ordering.hpp"

#include "kernels/drivers/gather.hpp"
#include "kernels/drivers/selection.hpp"
#include "kernels/drivers/stable_words.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

// Below this, a whole argsort is done sooner than a selection.
constexpr size_t kFewestToSelectAmong = 65;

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
  const KeyRank rank(layout.type.served_by, layout.direction);
  const auto with_key = [&]<class Key, class Word>() {
    auto* const typed = static_cast<Word*>(words);
    if (layout.type.kind == KeyKind::floating) {
      encode_stable_words<Shape<Key, sizeof(Key), true>>(keys, layout.stride, n, rank, typed);
    } else {
      encode_stable_words<Shape<Key, sizeof(Key), false>>(keys, layout.stride, n, rank, typed);
    }
  };
  switch (layout.type.key_bytes) {
    case 1:
      for (size_t i = 0; i < n; ++i)
        static_cast<int32_t*>(words)[i] =
            static_cast<uint8_t>(keys[i * layout.stride]) ^ static_cast<uint8_t>(rank.flip >> 8);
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
  if (layout_.type.form == Form::split) return argsort_split_keys(keys, n, order);
  encode_keys(layout_, keys, n, scratch_);
  run_kernel(scratch_, n, order);
}

// By the high halves alone if they all differ; or else by the low halves, and then the high ones.
void Orderer::argsort_split_keys(const std::byte* keys, size_t n, Indices order) const {
  const auto high_half = [&](size_t index) {
    uint64_t half = 0;
    std::memcpy(&half, keys + index * layout_.stride + 8, 8);
    return half;
  };
  encode_keys(layout_, keys + 8, n, scratch_);
  run_kernel(scratch_, n, order);
  order.visit([&]<class Index>(Index* indices) {
    if (std::adjacent_find(indices, indices + n, [&](Index a, Index b) {
          return high_half(a) == high_half(b);
        }) == indices + n)
      return;
    auto* const by_low = reinterpret_cast<Index*>(scratch_ + argsort_scratch_bytes(n, 8));
    encode_keys(layout_, keys, n, scratch_);
    run_kernel(scratch_, n, {by_low, order.is_wide});
    const uint64_t flip = KeyRank(Item::u64, layout_.direction).flip ^ sign_bit(8);
    for (size_t i = 0; i < n; ++i)
      reinterpret_cast<uint64_t*>(scratch_)[i] = high_half(by_low[i]) ^ flip;
    run_kernel(scratch_, n, order);
    for (size_t i = 0; i < n; ++i) indices[i] = by_low[indices[i]];
  });
}

// Leaves at the start of the scratch memory the words from that of the first rank to that of the
// last, and lists their indices. Returns how many there are, and makes `ranks` count among them.
template <class Word>
size_t Orderer::keep_between(const std::byte* keys, size_t n, Ranks& ranks, uint64_t* kept) const {
  auto* const words = reinterpret_cast<Word*>(scratch_);
  auto* const copy = reinterpret_cast<Word*>(kept);
  encode_keys(layout_, keys, n, words);
  std::copy_n(words, n, copy);
  select_item(copy, n, ranks.end() - 1, source_);
  const Word last = copy[ranks.end() - 1];
  select_item(copy, ranks.end(), ranks.first, source_);
  const Word first = copy[ranks.first];
  ranks.first = std::count(copy, copy + ranks.first, first);

  using Bits = std::make_unsigned_t<Word>;
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) {
    kept[count] = i;
    count += Bits(words[i]) - Bits(first) <= Bits(last) - Bits(first) ? 1 : 0;
  }
  for (size_t i = 0; i < count; ++i) words[i] = words[kept[i]];
  return count;
}

const uint64_t* Orderer::find_ranks(const std::byte* keys, size_t n, Ranks ranks) const {
  auto* const order = reinterpret_cast<uint64_t*>(scratch_ + bytes_to_argsort(layout_, n));
  if (n < kFewestToSelectAmong || ranks.count > n / 2 || layout_.type.form == Form::split) {
    argsort(keys, n, {order, true});
    return order + ranks.first;
  }
  uint64_t* const kept = order + padded_bytes(n, 8) / 8;
  const size_t count = layout_.word_bytes() == 4 ? keep_between<int32_t>(keys, n, ranks, kept)
                                                 : keep_between<int64_t>(keys, n, ranks, kept);
  if (ranks.count == 1) return kept + ranks.first;
  run_kernel(scratch_, count, {order, true});
  for (size_t i = ranks.first; i < ranks.end(); ++i) order[i] = kept[order[i]];
  return order + ranks.first;
}

void Orderer::argselect(const std::byte* keys, size_t n, size_t k, Indices order) const {
  if (n < kFewestToSelectAmong || layout_.type.form == Form::split) return argsort(keys, n, order);
  k = std::min(k, n - 1);
  const auto deal = [&]<class Word, class Index>(Word* words, Index* indices) {
    Word* const copy = words + padded_bytes(n, sizeof(Word)) / sizeof(Word);
    encode_keys(layout_, keys, n, words);
    std::copy_n(words, n, copy);
    select_item(copy, n, k, source_);
    const Word pivot = copy[k];
    // Where the indices of smaller, equal and larger keys go next.
    size_t smaller = 0;
    size_t equal = k - std::count(copy, copy + k, pivot);
    size_t larger = k + std::count(copy + k, copy + n, pivot);
    for (size_t i = 0; i < n; ++i) {
      const size_t is_smaller = words[i] < pivot ? 1 : 0;
      const size_t is_larger = words[i] > pivot ? 1 : 0;
      indices[equal + ((smaller - equal) & -is_smaller) + ((larger - equal) & -is_larger)] =
          static_cast<Index>(i);
      smaller += is_smaller;
      larger += is_larger;
      equal += 1 - is_smaller - is_larger;
    }
  };
  order.visit([&](auto* indices) {
    layout_.word_bytes() == 4 ? deal(reinterpret_cast<int32_t*>(scratch_), indices)
                              : deal(reinterpret_cast<int64_t*>(scratch_), indices);
  });
}

}  // namespace jitsort
