// Defines portable_network. Each swap has its own source file, so that they compile in parallel.
#pragma once

#include <tuple>
#include <utility>

#include "kernels/model/shape.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/sort/network/portable.hpp"

namespace jitsort {
namespace unrolled {

template <Swap kSwap, class Rec>
[[gnu::always_inline]] inline void conditional_swap(Rec& left, Rec& right) {
  if constexpr (kSwap == Swap::iswp) {
    if (right.key < left.key) std::swap(left, right);
  } else if constexpr (kSwap == Swap::tcop) {
    // Word by word, because a compiler selects whole structs with a branch. It also joins several
    // selections on one condition into a branch, so pairs are selected through a mask.
    const bool swaps = right.key < left.key;
    const auto select = [&]<class Word>(Word& low, Word& high) {
      if constexpr (sizeof(Rec) == sizeof(Word)) {
        const Word first = swaps ? high : low;
        high = swaps ? low : high;
        low = first;
      } else {
        const Word difference = (low ^ high) & -Word{swaps};
        low ^= difference;
        high ^= difference;
      }
    };
    select(left.key, right.key);
    if constexpr (requires { left.gap; }) select(left.gap, right.gap);
    if constexpr (requires { left.value; }) select(left.value, right.value);
  } else {
    std::tie(left, right) =
        right.key < left.key ? std::make_tuple(right, left) : std::make_tuple(left, right);
  }
}

constexpr FixedList own_comparators(NetworkKind network, unsigned wires) {
  if (network != NetworkKind::bose_nelson_recursive) {
    return comparators_of<FixedList>(network, wires);
  }
  FixedList list;
  append_merge_of_halves(list, 0, wires);
  return list;
}

template <NetworkKind kNetwork, unsigned kWires>
inline constexpr FixedList kComparators = own_comparators(kNetwork, kWires);

template <Swap kSwap, const FixedList& kList, class Rec, size_t... kAt>
[[gnu::always_inline]] inline void run(Rec* items, std::index_sequence<kAt...>) {
  (conditional_swap<kSwap>(items[kList.items[kAt].low], items[kList.items[kAt].high]), ...);
}

template <class Rec, Swap kSwap, NetworkKind kNetwork, unsigned kWires>
[[gnu::noinline]] int sort(void* data, size_t, void*) {
  auto* const items = static_cast<Rec*>(data);
  if constexpr (kNetwork == NetworkKind::bose_nelson_recursive) {
    constexpr unsigned kHalf = kWires / 2;
    if constexpr (kHalf > 1) sort<Rec, kSwap, kNetwork, kHalf>(items, 0, nullptr);
    if constexpr (kWires > 2) sort<Rec, kSwap, kNetwork, kWires - kHalf>(items + kHalf, 0, nullptr);
  }
  constexpr size_t kCount = kComparators<kNetwork, kWires>.size();
  run<kSwap, kComparators<kNetwork, kWires>>(items, std::make_index_sequence<kCount>{});
  return 0;
}

inline constexpr size_t kSizes = kMaxScalarWires - 1;

template <class Rec, Swap kSwap>
Entry entry_of(NetworkKind network, size_t n) {
  static constexpr auto kEntries = []<size_t... kAt>(std::index_sequence<kAt...>) {
    return std::array<Entry, sizeof...(kAt)>{
        sort<Rec, kSwap, kScalarNetworks[kAt / kSizes], kAt % kSizes + 2>...};
  }
  (std::make_index_sequence<kScalarNetworks.size() * kSizes>{});
  const size_t kind = std::ranges::find(kScalarNetworks, network) - kScalarNetworks.begin();
  return kEntries.at(kind * kSizes + n - 2);
}

}  // namespace unrolled

template <Swap kSwap>
Entry portable_network(Item item, NetworkKind network, size_t n) {
  return visit_shape(
      item, [&]<class S>() { return unrolled::entry_of<typename S::Rec, kSwap>(network, n); });
}

}  // namespace jitsort
