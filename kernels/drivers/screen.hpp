// Shortcuts for inputs on which a network would waste its work. A few samples tell whether one is
// worth trying, so that random keys pay only for those.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "kernels/kernel.hpp"
#include "kernels/schedule/order_scan.hpp"

namespace jitsort {

// The first index from `first` on whose item sorts after the next, or n. `scan` may be null.
template <class S>
size_t find_descent(typename S::Rec* items, size_t first, size_t n, S shape, const Kernel* scan) {
  if (scan != nullptr && n - first > order_scan_step(scan->lanes)) {
    size_t skipped = 0;
    scan->entry(items + first, n - first, &skipped);
    first += skipped;
  }
  for (; first + 1 < n; ++first) {
    if (shape(items[first + 1], items[first])) return first;
  }
  return n;
}

// The first `others` <= n / 2 items are sorted, and all the rest have one key.
template <class S>
void place_dominant_key(typename S::Rec* items, size_t others, size_t n, S less) {
  auto* const later = std::lower_bound(items, items + others, items[n - 1], less);
  std::swap_ranges(later, items + others, later + (n - others));
}

template <class S>
class Screen {
 public:
  using Rec = typename S::Rec;
  static constexpr size_t kFewestItems = 32;

  Screen(Rec* items, size_t n, S shape) : items_(items), n_(n), shape_(shape) {
    const size_t stride = n / kSamples;
    auto previous = shape.rank_of(items[0]);
    for (size_t i = 1; i < kSamples; ++i) {
      const auto rank = shape.rank_of(items[i * stride]);
      rises_ += previous < rank ? 1 : 0;
      falls_ += rank < previous ? 1 : 0;
      previous = rank;
    }
  }

  // Finishes an array that is sorted or reversed.
  bool sort_if_monotonic(const Kernel* scan) {
    if (falls_ == 0 && find_descent(items_, 0, n_, shape_, scan) == n_) return true;
    if (rises_ != 0 || std::adjacent_find(items_, items_ + n_, shape_) != items_ + n_) return false;
    std::reverse(items_, items_ + n_);
    return true;
  }

  [[nodiscard]] bool suggests_dominant_key() const { return rises_ + falls_ <= 2; }

  // If most keys are the same, has `sorter` sort only the others. n is at most kCapacity.
  template <size_t kCapacity>
  bool sort_around_dominant_key(const Kernel& sorter) {
    const auto key = majority_of_samples();
    const size_t others = move_others_to_front<kCapacity>(key);
    if (others > n_ / 2) return false;
    if (others > 1) sorter.sort(items_, others);
    place_dominant_key(items_, others, n_, shape_);
    return true;
  }

 private:
  static constexpr size_t kSamples = 8;

  // At most two changes among the samples: any key that fills three neighbours will do.
  [[nodiscard]] typename S::Key majority_of_samples() const {
    const size_t stride = n_ / kSamples;
    size_t i = 0;
    while (i + 3 < kSamples && items_[i * stride].key != items_[(i + 2) * stride].key) ++i;
    return items_[i * stride].key;
  }

  // Not inlined, so that its array is off the stack when the others are sorted.
  template <size_t kCapacity>
  [[gnu::noinline]] size_t move_others_to_front(typename S::Key key) {
    std::array<uint16_t, kCapacity> positions;
    Rec* const items = items_;
    const size_t n = n_;
    size_t count = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i) {
      positions[count] = static_cast<uint16_t>(i);
      count += items[i].key != key ? 1 : 0;
    }
    for (size_t i = 0; count <= n / 2 && i < count; ++i) std::swap(items[i], items[positions[i]]);
    return count;
  }

  Rec* items_;
  size_t n_;
  S shape_;
  unsigned rises_ = 0;
  unsigned falls_ = 0;
};

// Both shortcuts, for the drivers that end in vector networks.
template <size_t kCapacity, class S>
bool sort_by_shortcut(typename S::Rec* items, size_t n, S shape, const Kernel& scan,
                      const Kernel& sorter) {
  // Below this the networks are done before the other keys are found.
  constexpr size_t kFewestBytesForDominantKey = 2048;
  if (n < Screen<S>::kFewestItems) return false;
  Screen<S> screen(items, n, shape);
  return screen.sort_if_monotonic(&scan) ||
         (screen.suggests_dominant_key() && n * sizeof(*items) > kFewestBytesForDominantKey &&
          screen.template sort_around_dominant_key<kCapacity>(sorter));
}

}  // namespace jitsort
