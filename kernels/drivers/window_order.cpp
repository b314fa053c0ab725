#include "kernels/drivers/window_order.hpp"

#include <algorithm>

#include "kernels/drivers/batches.hpp"

namespace jitsort {
namespace {

constexpr unsigned kIndexBits = WindowOfArrays::kIndexBits;
constexpr uint64_t kIndexMask = WindowOfArrays::kMostItems - 1;

// Returns whether the tags hold the whole of each key.
bool tag_wide_words(const uint64_t* words, size_t n, uint64_t* tags) {
  constexpr int64_t kReach = int64_t{1} << (63 - kIndexBits);
  // Far enough from both ends that no distance within reach has wrapped round.
  const auto origin = static_cast<uint64_t>(
      std::clamp(static_cast<int64_t>(words[0]), INT64_MIN + kReach, INT64_MAX - kReach + 1));
  uint64_t overflow = 0;
  for (size_t i = 0; i < n; ++i) overflow |= words[i] - origin + kReach;
  if (overflow >> (64 - kIndexBits) == 0) {
    for (size_t i = 0; i < n; ++i) tags[i] = (words[i] - origin) << kIndexBits | i;
    return true;
  }
  for (size_t i = 0; i < n; ++i) tags[i] = (words[i] & ~kIndexMask) | i;
  return false;
}

// Whether neighbours with one prefix all have one key too.
bool ties_are_equal(const uint64_t* words, size_t n, const uint64_t* tags) {
  uint64_t any_tie = 0;
  for (size_t i = 1; i < n; ++i) any_tie |= ((tags[i - 1] ^ tags[i]) >> kIndexBits) - 1;
  if (any_tie >> 63 == 0) return true;
  bool differ = false;
  for (size_t i = 1; i < n; ++i)
    differ |= (words[tags[i - 1] & kIndexMask] ^ words[tags[i] & kIndexMask]) - 1 < kIndexMask;
  return !differ;
}

}  // namespace

bool argsort_window(const KeyLayout& layout, const std::byte* keys, const WindowOfArrays& window,
                    uint32_t* order, std::byte* scratch, KernelSource& source) {
  if (layout.type.form == Form::split) return false;
  const size_t n = window.items();
  auto* const tags = reinterpret_cast<uint64_t*>(scratch);
  uint64_t* const words = tags + n;
  encode_keys(layout, keys, n, words);
  bool is_exact = true;
  if (layout.word_bytes() == 8) {
    is_exact = tag_wide_words(words, n, tags);
  } else {
    const auto* const narrow = reinterpret_cast<const uint32_t*>(words);
    for (size_t i = 0; i < n; ++i) tags[i] = uint64_t{narrow[i]} << 32 | i;
  }
  if (window.are_rows) {
    sort_each_row({tags, window.arrays, window.bounds[1], window.bounds[1]}, source);
  } else {
    sort_each_segment(tags, {window.bounds, false, window.arrays}, source);
  }
  for (size_t i = 0; i < n; ++i) order[i] = static_cast<uint32_t>(tags[i] & kIndexMask);
  return is_exact || ties_are_equal(words, n, tags);
}

}  // namespace jitsort
