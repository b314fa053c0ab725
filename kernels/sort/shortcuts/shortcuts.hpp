// Shortcuts for inputs on which a network would waste its work.
#pragma once

#include <optional>

#include "kernels/sort/shortcuts/dominant_key.hpp"
#include "kernels/sort/shortcuts/runs.hpp"
#include "kernels/sort/shortcuts/samples.hpp"

namespace jitsort {

// The key of all but one of some evenly spaced samples, if there is one.
template <class Rec>
std::optional<decltype(Rec::key)> sample_dominant_key(const Rec* items, size_t n) {
  constexpr unsigned kMostChanges = 2;
  const size_t stride = n / kShortcutSamples;
  unsigned changes = 0;
  for (size_t i = 1; i < kShortcutSamples; ++i)
    changes += items[(i - 1) * stride].key != items[i * stride].key ? 1 : 0;
  if (changes > kMostChanges) return std::nullopt;
  // Any key that fills three neighbours will do.
  size_t i = 0;
  while (i + 3 < kShortcutSamples && items[i * stride].key != items[(i + 2) * stride].key) ++i;
  return items[i * stride].key;
}

// Both shortcuts, for the drivers that end in vector networks. n is at most kCapacity. `sorter`
// takes any smaller number of the same items.
template <size_t kCapacity, class S>
bool sort_by_shortcut(typename S::Rec* items, size_t n, S shape, const RunKernels& kernels,
                      const Kernel& sorter) {
  // Below this the networks are done before the other keys are found.
  constexpr size_t kFewestBytesForDominantKey = 2048;
  // Copies of a dominant key look like a run too, so random keys pay for this test alone.
  if (!may_have_runs(items, n, shape)) return false;
  const auto sort = [&](void* first, size_t count) { sorter.sort(first, count); };
  const RunLimits limits = RunLimits::for_items(n, sizeof(*items)).for_repeats_among(items, n);
  if (sort_by_runs<S>(items, n, kernels, limits, sort)) return true;
  if (n * sizeof(*items) <= kFewestBytesForDominantKey) return false;
  const auto key = sample_dominant_key(items, n);
  return key &&
         sort_around_dominant_key(items, list_others_and_move_to_front<kCapacity>(items, n, *key),
                                  n, shape, sort);
}

}  // namespace jitsort
