// Register Sample Sort. Part 0 is the classifier, and part n sorts n items, 2 <= n <= base_limit.
// Where that part is missing, insertion sort does.
#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

// Each of the four buckets can hold the whole input, and together they take 32 KiB of stack.
inline constexpr size_t kMaxRssItems = 512;
inline constexpr unsigned kMaxOversampling = 5;

Entry rss_entry(Item item);

}  // namespace jitsort
