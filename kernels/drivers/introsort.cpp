#include "kernels/drivers/introsort.hpp"

#include <bit>

#include "kernels/drivers/screen.hpp"
#include "kernels/portable/shape.hpp"
#include "kernels/portable/simple_sorts.hpp"

namespace jitsort {
namespace {

template <class S>
typename S::Key pivot_rank(const typename S::Rec* items, size_t n, S shape) {
  using Key = typename S::Key;
  const auto median = [](Key a, Key b, Key c) {
    return std::max(std::min(a, b), std::min(std::max(a, b), c));
  };
  const size_t step = n / 9;
  const auto median_at = [&](size_t first) {
    const auto* const at = items + first * step + step / 2;
    return median(shape.rank_of(at[0]), shape.rank_of(at[3 * step]), shape.rank_of(at[6 * step]));
  };
  return median(median_at(0), median_at(1), median_at(2));
}

// Lomuto's scheme without a branch. Returns how many items rank at most `limit`.
template <class S>
size_t partition(typename S::Rec* items, size_t n, typename S::Key limit, S shape) {
  size_t left = 0;
  for (size_t i = 0; i < n; ++i) {
    const auto item = items[i];
    items[i] = items[left];
    items[left] = item;
    left += shape.rank_of(item) <= limit ? 1 : 0;
  }
  return left;
}

template <class S>
void introsort(typename S::Rec* items, size_t n, const Kernel& self, unsigned levels_left) {
  const S shape(self.rank);
  while (n > self.base_limit) {
    if (levels_left-- == 0) return heap_sort(items, n, shape);
    const auto pivot = pivot_rank(items, n, shape);
    const size_t left = partition(items, n, pivot, shape);
    if (left == n) {
      // The pivot is the last key, so its copies can be set aside for good.
      n = pivot == 0 ? 0 : partition(items, n, static_cast<typename S::Key>(pivot - 1), shape);
    } else {
      introsort<S>(items + left, n - left, self, levels_left);
      n = left;
    }
  }
  if (n > 1) self.parts[0]->sort(items, n);
}

template <class S>
int introsort_kernel(void* data, size_t n, void* context) {
  const auto& self = *static_cast<const Kernel*>(context);
  auto* const items = static_cast<typename S::Rec*>(data);
  if (n >= Screen<S>::kFewestItems && Screen(items, n, S(self.rank)).sort_if_monotonic(nullptr))
    return 0;
  introsort<S>(items, n, self, 2 * std::bit_width(n));
  return 0;
}

template <class S>
int insertion_kernel(void* data, size_t n, void* context) {
  insertion_sort(static_cast<typename S::Rec*>(data), n,
                 S(static_cast<const Kernel*>(context)->rank));
  return 0;
}

}  // namespace

Entry introsort_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return introsort_kernel<S>; });
}

void sort_without_kernels(Item item, Direction direction, void* data, size_t n) {
  const KeyRank rank(item, direction);
  const Kernel insertion{
      .entry = visit_shape(item, []<class S>() -> Entry { return insertion_kernel<S>; }),
      .rank = rank};
  const Kernel* const base = &insertion;
  Kernel{
      .entry = introsort_entry(item), .parts = &base, .rank = rank, .base_limit = kMinIntrosortBase}
      .sort(data, n);
}

}  // namespace jitsort
