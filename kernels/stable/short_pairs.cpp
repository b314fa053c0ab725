#include "kernels/stable/short_pairs.hpp"

#include <utility>

#include "kernels/sort/simple_sorts.hpp"
#include "kernels/sort/sort.hpp"
#include "kernels/stable/stable_words.hpp"
#include "kernels/stable/wide_tags.hpp"

namespace jitsort {
namespace {

constexpr unsigned kRankBits = 4;

// Bit d tells that the key d + 1 places on sorts before this one. For each, this one's rank rises
// and the other's falls.
constexpr auto kRankChanges = [] {
  std::array<uint32_t, 1 << (kMostRankedPairs - 1)> changes{};
  for (unsigned bits = 0; bits < changes.size(); ++bits) {
    for (unsigned d = 0; d + 1 < kMostRankedPairs; ++d)
      changes[bits] += (bits >> d & 1) * (1 - (1U << kRankBits * (d + 1)));
  }
  return changes;
}();

template <class S>
WordReaderOf<S> words_of_pairs(const void* pairs, const OrdinalMap& map) {
  return {static_cast<const std::byte*>(pairs), sizeof(typename S::Rec), map};
}

// Each pair starts at its index, and only a strictly earlier key moves it.
template <class S, size_t kSize>
void rank_pairs(void* data, size_t, OrdinalMap map, const KernelFinder&) {
  if constexpr (kSize >= 2) {
    using Key = typename S::Key;
    auto* const pairs = static_cast<typename S::Rec*>(data);
    std::array<Key, kSize> keys;
    // Unsigned, so that a comparison's carry is its bit.
#pragma GCC unroll 8
    for (size_t i = 0; i < kSize; ++i) {
      Key key = static_cast<Key>(words_of_pairs<S>(pairs, map)(i) ^ sign_bit(sizeof(Key)));
      asm("" : "+r"(key));  // not by way of a vector
      keys[i] = key;
    }
    uint32_t ranks = 0x76543210;
#pragma GCC unroll 8
    for (size_t i = 0; i + 1 < kSize; ++i) {
      size_t bits = 0;
#pragma GCC unroll 8
      for (size_t later = kSize - 1; later > i; --later) {
        bits *= 2;
        asm("" : "+r"(bits));  // so that the next line is one addition with carry
        bits += keys[later] < keys[i] ? 1 : 0;
      }
      ranks += kRankChanges[bits] << kRankBits * i;
    }
    std::array<typename S::Rec, kSize> copy;
    std::memcpy(copy.data(), pairs, sizeof copy);
#pragma GCC unroll 8
    for (size_t i = 0; i < kSize; ++i)
      pairs[ranks >> kRankBits * i & (kMostRankedPairs - 1)] = copy[i];
  }
}

constexpr size_t kPairsPerStep = 4;

// The last step overlaps the one before, so that there is no tail to take pair by pair.
template <class Visit>
void in_overlapping_steps(size_t n, Visit visit) {
  for (size_t first = 0; first + kPairsPerStep < n; first += kPairsPerStep) visit(first);
  visit(n - kPairsPerStep);
}

// A step's worth.
template <class S>
void tag_narrow_keys(const typename S::Rec* pairs, size_t first, OrdinalMap map, uint64_t* tags) {
  using TwoTags = uint64_t __attribute__((vector_size(16)));
  if constexpr (sizeof *pairs == sizeof *tags && !S::kFloating) {
    for (size_t i = first; i != first + kPairsPerStep; i += 2) {
      TwoTags two;
      std::memcpy(&two, pairs + i, sizeof two);
      two = (two ^ map.flip ^ sign_bit(4)) << 32 | (TwoTags{0, 1} + i);
      std::memcpy(tags + i, &two, sizeof two);
    }
  } else {
    for (size_t i = first; i != first + kPairsPerStep; ++i)
      tags[i] = static_cast<uint64_t>(words_of_pairs<S>(pairs, map)(i)) << 32 | i;
  }
}

template <class S>
void sort_pairs_as_tags(void* data, size_t n, OrdinalMap map, const KernelFinder& finder) {
  using Rec = typename S::Rec;
  constexpr size_t kMost = most_short_pairs(layout_of(S::kSomeItem));
  constexpr auto kFormat = TagFormat<uint64_t>::for_items(kMost);
  auto* const pairs = static_cast<Rec*>(data);
  alignas(64) std::array<uint64_t, kMost> tags;
  alignas(64) std::array<Rec, kMost> copy;
  bool is_exact = true;
  in_overlapping_steps(n, [&](size_t first) {
    std::memcpy(&copy[first], pairs + first, kPairsPerStep * sizeof(Rec));
    if constexpr (sizeof(typename S::Key) == 4) tag_narrow_keys<S>(pairs, first, map, tags.data());
  });
  if constexpr (sizeof(typename S::Key) == 8) {
    const auto word_at = [reader = words_of_pairs<S>(pairs, map)](size_t i) {
      return static_cast<uint64_t>(reader(i));
    };
    is_exact = tag_wide_words<kFormat.index_bits>(word_at, n, tags.data());
  }
  sort_natively(tags.data(), n, {finder, Item::i64, Direction::ascending});
  in_overlapping_steps(n, [&](size_t first) {
    for (size_t i = 0; i < kPairsPerStep; ++i)
      pairs[first + i] = copy[kFormat.index_of(tags[first + i])];
  });
  if (is_exact || !kFormat.any_tie(tags.data(), n - 1)) return;
  insertion_sort(pairs, n, [&](const Rec& a, const Rec& b) {
    return words_of_pairs<S>(&a, map)(0) < words_of_pairs<S>(&b, map)(0);
  });
}

template <class S, size_t... kSizes>
constexpr PairSorters sorters_of(Item item, std::index_sequence<kSizes...>) {
  if constexpr (sizeof(typename S::Rec) > sizeof(typename S::Key)) {
    return {{OrdinalMap(item, Direction::ascending), OrdinalMap(item, Direction::descending)},
            {rank_pairs<S, kSizes>..., sort_pairs_as_tags<S>}};
  }
  return {};
}

}  // namespace

constinit const std::array<PairSorters, kItems.size()> kPairSorters = [] {
  std::array<PairSorters, kItems.size()> sorters{};
  for (const ItemLayout& type : kItems) {
    if (!type.is_pair()) continue;
    sorters[static_cast<size_t>(type.id)] = visit_shape(type.id, [&]<class S>() {
      return sorters_of<S>(type.id, std::make_index_sequence<kMostRankedPairs + 1>());
    });
  }
  return sorters;
}();

}  // namespace jitsort
