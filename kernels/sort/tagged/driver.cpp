#include <bit>

#include "kernels/model/shape.hpp"
#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/shortcuts/shortcuts.hpp"
#include "kernels/sort/simple_sorts.hpp"
#include "kernels/sort/tagged/tagged.hpp"
#include "kernels/sort/tagged/tags.hpp"

namespace jitsort {
namespace {

template <class S>
void repair_gathered(typename S::Rec* items, size_t n, const uint32_t* tags,
                     TagFormat<uint32_t> format, const Kernel& self) {
  constexpr size_t kLongestInsertion = 12;
  const S shape(self.ordinals);
  const auto next_descent = [&](size_t first) {
    return find_descent(items, first, n, shape, self.part(tagged_part::kScan));
  };
  format.repair(tags, n, next_descent, [&](TagRun run) {
    if (run.size() <= kLongestInsertion) {
      insertion_sort(items + run.first, run.size(), shape);
    } else {
      self.part(tagged_part::kSortUntagged)->sort(items + run.first, run.size());
    }
  });
}

template <class S, size_t kMostItems>
[[gnu::noinline]] void sort_tagged(typename S::Rec* items, size_t n, const Kernel& self) {
  alignas(64) std::array<typename S::Rec, kMostItems + kTagSlack> copy;
  alignas(64) std::array<uint32_t, kMostItems + kTagSlack> tags;

  TagJob job{copy.data(), tags.data()};
  self.part(tagged_part::kKeyRange).run(items, n, &job);
  const auto range_bits = static_cast<int>(
      std::bit_width(static_cast<uint64_t>(job.last_word) - static_cast<uint64_t>(job.first_word)));
  if (range_bits == 0) return;
  const auto format = TagFormat<uint32_t>::for_items(n);
  write_tags(self.part(tagged_part::kMakeTags), copy.data(), n, 8, range_bits, format.index_mask(),
             job);
  self.part(tagged_part::kSortTags)->sort(tags.data(), n);

#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) items[i] = copy[format.index_of(tags[i])];
  if (range_bits > format.prefix_bits()) repair_gathered<S>(items, n, tags.data(), format, self);
}

template <class S>
void tagged_sort(typename S::Rec* items, size_t n, const Kernel& self) {
  constexpr size_t kMostItems = kMaxBlocksBytes / sizeof(*items);
  const Kernel& untagged = *self.part(tagged_part::kSortUntagged);
  if (n < kMinTaggedItems) {
    untagged.sort(items, n);
  } else if (!sort_by_shortcut<kMostItems>(
                 items, n, S(self.ordinals),
                 {self.ordinals, self.part(tagged_part::kScan), untagged.part(blocks_part::kMerge)},
                 untagged)) {
    n <= kMostTaggedOnLittleStack ? sort_tagged<S, kMostTaggedOnLittleStack>(items, n, self)
                                  : sort_tagged<S, kMostItems>(items, n, self);
  }
}

}  // namespace

Entry tagged_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry {
    if constexpr (sizeof(typename S::Rec) >= 8) return entry_for<tagged_sort<S>>;
    return nullptr;
  });
}

}  // namespace jitsort
