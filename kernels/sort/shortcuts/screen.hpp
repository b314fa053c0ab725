// Shortcuts for inputs on which a network would waste its work.
#pragma once

#include <algorithm>

#include "kernels/sort/shortcuts/dominant_key.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"
#include "kernels/sort/shortcuts/samples.hpp"

namespace jitsort {

// Looks at how evenly spaced samples rise and fall.
template <class S>
class Screen {
 public:
  using Rec = typename S::Rec;
  static constexpr size_t kFewestItems =
      4 * kShortcutSamples;                              // fewer are sorted as soon as sampled
  static constexpr unsigned kMostChangesIfDominant = 2;  // one stray key among the samples

  Screen(Rec* items, size_t n, S shape) : items_(items), n_(n), shape_(shape) {
    const size_t stride = n / kShortcutSamples;
    auto previous = shape.ordinal_of(items[0]);
    for (size_t i = 1; i < kShortcutSamples; ++i) {
      const auto ordinal = shape.ordinal_of(items[i * stride]);
      rises_ += previous < ordinal ? 1 : 0;
      falls_ += ordinal < previous ? 1 : 0;
      previous = ordinal;
    }
  }

  // Finishes an array that is sorted or reversed.
  bool sort_if_monotonic(KernelOf<OrderScan> scan) {
    if (falls_ == 0 && find_descent(items_, 0, n_, shape_, scan) == n_) return true;
    if (rises_ != 0 || std::adjacent_find(items_, items_ + n_, shape_) != items_ + n_) return false;
    std::reverse(items_, items_ + n_);
    return true;
  }

  [[nodiscard]] bool suggests_dominant_key() const {
    return rises_ + falls_ <= kMostChangesIfDominant;
  }

  // At most two changes among the samples: any key that fills three neighbours will do.
  [[nodiscard]] typename S::Key dominant_key() const {
    const size_t stride = n_ / kShortcutSamples;
    size_t i = 0;
    while (i + 3 < kShortcutSamples && items_[i * stride].key != items_[(i + 2) * stride].key) ++i;
    return items_[i * stride].key;
  }

 private:
  Rec* items_;
  size_t n_;
  S shape_;
  unsigned rises_ = 0;
  unsigned falls_ = 0;
};

// Both shortcuts, for the drivers that end in vector networks. n is at most kCapacity.
template <size_t kCapacity, class S>
bool sort_by_shortcut(typename S::Rec* items, size_t n, S shape, KernelOf<OrderScan> scan,
                      const Kernel& sorter) {
  // Below this the networks are done before the other keys are found.
  constexpr size_t kFewestBytesForDominantKey = 2048;
  if (n < Screen<S>::kFewestItems) return false;
  Screen<S> screen(items, n, shape);
  if (screen.sort_if_monotonic(scan)) return true;
  if (!screen.suggests_dominant_key() || n * sizeof(*items) <= kFewestBytesForDominantKey)
    return false;
  const size_t others = list_others_and_move_to_front<kCapacity>(items, n, screen.dominant_key());
  return sort_around_dominant_key(items, others, n, shape,
                                  [&](void* first, size_t count) { sorter.sort(first, count); });
}

}  // namespace jitsort
