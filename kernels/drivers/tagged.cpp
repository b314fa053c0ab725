#include "kernels/drivers/tagged.hpp"

#include <bit>

#include "kernels/drivers/batches.hpp"
#include "kernels/drivers/blocks.hpp"
#include "kernels/drivers/screen.hpp"
#include "kernels/drivers/simple_sorts.hpp"
#include "kernels/schedule/tags.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

template <class S>
void repair(typename S::Rec* items, size_t n, const uint32_t* tags, uint32_t index_mask,
            const Kernel& self) {
  constexpr size_t kLongestInsertion = 12;
  const S shape(self.rank);
  for (size_t end = 0; (end = find_descent(items, end, n, shape, self.parts[kTaggedScan])) != n;) {
    const uint32_t prefix = tags[end] | index_mask;
    size_t first = end;
    while (first > 0 && (tags[first - 1] | index_mask) == prefix) --first;
    while (end < n && (tags[end] | index_mask) == prefix) ++end;
    if (end - first <= kLongestInsertion) {
      insertion_sort(items + first, end - first, shape);
    } else {
      self.parts[kSortUntagged]->sort(items + first, end - first);
    }
  }
}

template <class S, size_t kMostItems>
[[gnu::noinline]] void sort_by_tags(typename S::Rec* items, size_t n, const Kernel& self) {
  using Rec = typename S::Rec;
  // The tag pass takes whole steps, and nothing reads the tags that it makes of the slack.
  constexpr size_t kCapacity = kMostItems + 16;
  alignas(64) std::array<Rec, kCapacity> copy;
  alignas(64) std::array<uint32_t, kCapacity> tags;

  TagJob job{copy.data(), tags.data(), 0, 0, 0, 0, 0, 0};
  self.parts[kKeyRange]->entry(items, n, &job);
  const uint64_t range =
      static_cast<uint64_t>(job.last_word) - static_cast<uint64_t>(job.first_word);
  if (range == 0) return;
  const int index_bits = static_cast<int>(std::bit_width(n - 1));
  const uint32_t index_mask = (1U << index_bits) - 1;
  job.prepare(std::countl_zero(range), index_mask);
  const int step_bits = std::countr_zero(self.lanes) + 1;
  self.parts[kMakeTags]->entry(copy.data(), ((n - 1) >> step_bits) + 1, &job);
  self.parts[kSortTags]->sort(tags.data(), n);

#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) items[i] = copy[tags[i] & index_mask];
  if (range >> (32 - index_bits) != 0) repair<S>(items, n, tags.data(), index_mask, self);
}

template <class S>
int tagged_sort(void* data, size_t n, void* context) {
  const auto& self = *static_cast<const Kernel*>(context);
  auto* const items = static_cast<typename S::Rec*>(data);
  if (n < kMinTaggedItems) return self.parts[kSortUntagged]->sort(items, n);
  constexpr size_t kMostItems = kMaxBlocksBytes / sizeof(*items);
  if (!sort_by_shortcut<kMostItems>(items, n, S(self.rank), *self.parts[kTaggedScan],
                                    *self.parts[kSortUntagged])) {
    // These sizes may run above the queues of a segment sort, so they take less stack.
    n <= kLongestQueuedSegment ? sort_by_tags<S, kLongestQueuedSegment>(items, n, self)
                               : sort_by_tags<S, kMostItems>(items, n, self);
  }
  return 0;
}

}  // namespace

Entry tagged_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry {
    if constexpr (sizeof(typename S::Rec) >= 8) return tagged_sort<S>;
    return nullptr;
  });
}

}  // namespace jitsort
