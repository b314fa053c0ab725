#include "kernels/portable/classifier.hpp"

#include "kernels/schedule/classifier.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

template <class S, unsigned kBlock>
int classify(void* data, size_t n, void* context) {
  using Rec = typename S::Rec;
  auto& buckets = *static_cast<Buckets*>(context);
  const S shape(buckets.rank);
  const auto [low, middle, high] = buckets.splitters;
  auto* items = static_cast<Rec*>(data);
  for (; n >= kBlock; n -= kBlock, items += kBlock) {
    std::array<size_t, kBlock> indices;
    for (unsigned i = 0; i < kBlock; ++i) {
      // A sum, because nothing makes a compiler select a splitter without a branch.
      const uint64_t rank = shape.rank_of(items[i]);
      indices[i] = size_t{low < rank} + size_t{middle < rank} + size_t{high < rank};
    }
    for (unsigned i = 0; i < kBlock; ++i) {
      std::byte* const end = buckets.ends[indices[i]];
      *reinterpret_cast<Rec*>(end) = items[i];
      buckets.ends[indices[i]] = end + sizeof(Rec);
    }
  }
  if constexpr (kBlock > 1) classify<S, 1>(items, n, context);
  return 0;
}

}  // namespace

Entry portable_classifier(Item item, unsigned block) {
  return visit_shape(item, [&]<class S>() {
    constexpr std::array<Entry, kMaxBlock> kEntries{classify<S, 1>, classify<S, 2>, classify<S, 3>,
                                                    classify<S, 4>, classify<S, 5>};
    return kEntries.at(block - 1);
  });
}

}  // namespace jitsort
