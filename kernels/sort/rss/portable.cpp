#include "kernels/model/shape.hpp"
#include "kernels/sort/rss/rss.hpp"

namespace jitsort {
namespace {

template <class S, unsigned kBlock>
void classify(const typename S::Rec* items, size_t n, Buckets& buckets) {
  using Rec = typename S::Rec;
  const S shape(buckets.ordinals);
  const auto [low, middle, high] = buckets.splitters;
  for (; n >= kBlock; n -= kBlock, items += kBlock) {
    std::array<size_t, kBlock> indices;
    for (unsigned i = 0; i < kBlock; ++i) {
      // A sum, because nothing makes a compiler select a splitter without a branch.
      const uint64_t ordinal = shape.ordinal_of(items[i]);
      indices[i] = size_t{low < ordinal} + size_t{middle < ordinal} + size_t{high < ordinal};
    }
    for (unsigned i = 0; i < kBlock; ++i) {
      std::byte* const end = buckets.ends[indices[i]];
      *reinterpret_cast<Rec*>(end) = items[i];
      buckets.ends[indices[i]] = end + sizeof(Rec);
    }
  }
  if constexpr (kBlock > 1) classify<S, 1>(items, n, buckets);
}

}  // namespace

Entry portable_classifier(Item item, unsigned block) {
  return visit_shape(item, [&]<class S>() {
    constexpr std::array<Entry, kMaxRssBlock> kEntries{
        entry_for<classify<S, 1>>, entry_for<classify<S, 2>>, entry_for<classify<S, 3>>,
        entry_for<classify<S, 4>>, entry_for<classify<S, 5>>};
    return kEntries.at(block - 1);
  });
}

}  // namespace jitsort
