// Merges sorted runs by their ordinals. Among equal keys, those of the first run come first.
// Nothing here allocates or fails.
#pragma once

#include <cstddef>

#include "kernels/model/family.hpp"

namespace jitsort {

struct SortedRun {
  const std::byte* items;
  size_t n;
};

struct MergeJob;

// Writes the first n items of a merge to `data`. It is a driver, whose parts are the inner loops.
struct Merge {
  using Job = MergeJob;
  static const Family kFamily;
};

// Calls a merge kernel, in the ways that its users need.
class Merger {
 public:
  // Without a `kernel`, C++ does it all. Of `item` only the layout counts, and whether it is a
  // float.
  Merger(Item item, OrdinalMap ordinals, KernelOf<Merge> kernel);

  // Writes the first `count` items of the merge to `out`, which overlaps neither run, unless it is
  // null. Returns how many of them come from `first`.
  size_t merge_first(SortedRun first, SortedRun second, size_t count, std::byte* out) const;

  void merge(SortedRun first, SortedRun second, std::byte* out) const;

  // Of the runs before and from `middle`. It takes 32 KiB of stack, or 16 for as many of items.
  void merge_in_place(std::byte* items, size_t middle, size_t n) const;

  [[nodiscard]] SortedRun after(SortedRun run, size_t count) const {
    return {run.items + count * item_bytes, run.n - count};
  }

  const size_t item_bytes;

 private:
  Kernel kernel_;
};

}  // namespace jitsort
