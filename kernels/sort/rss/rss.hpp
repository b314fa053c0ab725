// Register Sample Sort: three splitters deal the items into four buckets, until those are small.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/model/operation.hpp"
#include "kernels/sort/network/network.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {

// Down to scalar networks.
struct Rss {
  uint16_t oversampling;  // the sample has three times as many items
  uint16_t block;         // items that the classifier takes at a time
  NetworkKind network;
  Swap swap;

  static const Family kFamily;
};

// Down to vector networks.
struct VectorRss {
  uint16_t oversampling;
  uint16_t block;

  static const Family kFamily;
};

// Down to insertion sort.
struct InsertionRss : VectorRss {
  static const Family kFamily;
};

struct Buckets {
  std::array<std::byte*, 4> ends;
  std::array<uint64_t, 3> splitters;  // ordinals, in ascending order
  OrdinalMap ordinals;                // a generated classifier has it built in
};

// Appends each of n items to the bucket whose index is the number of splitters below its ordinal.
struct Classify {
  uint16_t block;

  using Job = Buckets;
  static const Family kFamily;
};

// The parameters of the driver that all three families share.
struct RssSettings {
  uint16_t oversampling;
  uint16_t base_limit;
};

namespace rss_part {
inline constexpr Part<Classify> kClassify{0};
// 2 <= n <= base_limit. Where it is missing, insertion sort does.
constexpr Part<Sort> base_case(size_t n) { return {static_cast<unsigned>(n)}; }
}  // namespace rss_part

// Each of the four buckets can hold the whole input, and together they take 32 KiB of stack.
inline constexpr size_t kMaxRssItems = 512;
inline constexpr unsigned kMaxOversampling = 5;
inline constexpr unsigned kMaxRssBlock = 5;

// Narrow vectors of wide items leave sample sorts a chance in a quick tuning; others do not.
inline bool scalar_sorts_may_win(const Candidates& candidates) {
  return candidates.is_thorough ||
         has_at_most_two_lanes(candidates.level, word_bytes(candidates.slot.item));
}

Entry rss_entry(Item item);
Entry portable_classifier(Item item, unsigned block);
void schedule_classifier(const KernelSpec& spec, ScalarProgram& program);

}  // namespace jitsort
