// 8-bit keys. Short runs are widened for the 16-bit kernels; of long ones, only the number of each
// key matters. Their ordinals are the top bytes of the wide ones.
#pragma once

#include "kernels/sort/merge/scalar_merges.hpp"

namespace jitsort {

class ByteMerge {
 public:
  using Rec = uint8_t;

  explicit ByteMerge(OrdinalMap wide_ordinals)
      : flip_(static_cast<uint8_t>(wide_ordinals.flip >> 8)) {}

  bool operator()(Rec a, Rec b) const { return Rec(a ^ flip_) < Rec(b ^ flip_); }

  // The first index whose key sorts after the next, or run.n.
  [[nodiscard]] size_t find_descent(SortedRun run) const {
    const uint8_t* const keys = keys_of(run);
    const auto falls = [keys, less = *this](size_t i) { return less(keys[i + 1], keys[i]); };
    // No early exit, so that the loop can be vectorised.
    uint8_t any = 0;
    for (size_t i = 1; i < run.n; ++i) any |= falls(i - 1) ? 1 : 0;
    size_t index = any != 0 ? 0 : run.n;
    while (index != run.n && !falls(index)) ++index;
    return index;
  }

  void merge(SortedRun first, SortedRun second, uint8_t* out, const Merger& wide) const {
    if (first.n + second.n > kMostWidened) return merge_counts(first, second, out);
    while (first.n + second.n != 0) {
      const size_t count = std::min(first.n + second.n, kPiece);
      const size_t taken =
          split_merge(typed_run<ByteMerge>(first), typed_run<ByteMerge>(second), count, *this);
      merge_widened({first.items, taken}, {second.items, count - taken}, out, wide);
      first = {first.items + taken, first.n - taken};
      second = {second.items + (count - taken), second.n - (count - taken)};
      out += count;
    }
  }

 private:
  // Counting takes 512 searches, which cost about as much as widening this many keys.
  static constexpr size_t kMostWidened = 16384;
  static constexpr size_t kPiece = 4096;

  static const uint8_t* keys_of(SortedRun run) {
    return reinterpret_cast<const uint8_t*>(run.items);
  }

  // Not inlined, so that other types of key do not have its buffers on their stack.
  [[gnu::noinline]] static void merge_widened(SortedRun first, SortedRun second, uint8_t* out,
                                              const Merger& wide) {
    alignas(64) std::array<uint16_t, kPiece> words;
    alignas(64) std::array<uint16_t, kPiece> merged;
    const auto widen = [](SortedRun run, uint16_t* to) {
      std::transform(keys_of(run), keys_of(run) + run.n, to, [](uint8_t key) { return key << 8; });
      return SortedRun{reinterpret_cast<const std::byte*>(to), run.n};
    };
    wide.merge(widen(first, words.data()), widen(second, words.data() + first.n),
               reinterpret_cast<std::byte*>(merged.data()));
    std::transform(merged.begin(), merged.begin() + first.n + second.n, out,
                   [](uint16_t word) { return word >> 8; });
  }

  void merge_counts(SortedRun first, SortedRun second, uint8_t* out) const {
    constexpr size_t kKeys = 256;
    constexpr size_t kAtOnce = 4;
    std::array<size_t, kKeys> ends{};
    for (const SortedRun run : {first, second}) {
      for (size_t first_ordinal = 0; run.n != 0 && first_ordinal < kKeys;
           first_ordinal += kAtOnce) {
        std::array<SearchRange, kAtOnce> ranges;
        ranges.fill({0, run.n});
        const auto counts = each_first_to_fail(ranges, [&](size_t search, size_t i) {
          return size_t(keys_of(run)[i] ^ flip_) <= first_ordinal + search;
        });
        for (size_t i = 0; i < kAtOnce; ++i) ends[first_ordinal + i] += counts[i];
      }
    }
    for (size_t ordinal = 0, start = 0; ordinal < kKeys; start = ends[ordinal++])
      std::memset(out + start, static_cast<int>(ordinal ^ flip_), ends[ordinal] - start);
  }

  uint8_t flip_;
};

}  // namespace jitsort
