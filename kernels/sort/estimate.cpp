// The limits come from timings on AMD's Zen 3 and Zen 5, and from simulation for Intel and Arm.
// docs/model.md says which rests on which.
#include "kernels/sort/estimate.hpp"

#include <algorithm>
#include <bit>

#include "kernels/networks/bitonic.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/network/network.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/rss/rss.hpp"
#include "kernels/sort/tagged/tagged.hpp"
#include "kernels/sort/tall/tall.hpp"

namespace jitsort {
namespace {

// Up to these sizes a scalar network beats the vector ones.
constexpr size_t kMostScalarKeys = 4;
constexpr size_t kMostScalarLongWords = 6;
constexpr size_t kMostScalarPairsAgainstFourLanes = 12;
// It wins again where four vectors of four lanes would hold much padding.
constexpr SizeRange kScalarAgainstPaddedVectors{9, 11};

// From here on a network has enough independent comparators to hide the longer chain of the xor
// form.
constexpr unsigned kFewestXorVectors = 8;

// Up to here floating-point min and max win even where integers have their own.
constexpr unsigned kMostFloatVectors = 4;

// In longer arrays, too many tags tie.
constexpr size_t kTaggedBaseLimit = 1024;

// The paper's best oversampling factor and block size.
constexpr uint16_t kUsualOversampling = 3;
constexpr uint16_t kUsualBlock = 2;

bool prefers_scalar(const Slot& slot, Isa level) {
  const size_t n = slot.sizes.max;
  if (!has_vectors(level)) return n <= kMaxScalarWires;
  if (word_bytes(slot.item) < 8) return n <= kMostScalarKeys;
  // Two lanes win only with a min and a max.
  if (has_at_most_two_lanes(level, 8))
    return n <= (slot.item == Item::f64 ? kMostScalarLongWords : kMaxScalarWires);
  // Scalar code must encode each float on its own.
  const bool is_float = layout_of(slot.item).kind == KeyKind::floating;
  if (is_float && !has_payload(slot.item)) return n <= kMostScalarKeys;
  if (traits_of(level).has_64_bit_min_max) return n <= kMostScalarLongWords;
  if (has_payload(slot.item) && !is_float) return n <= kMostScalarPairsAgainstFourLanes;
  return n <= kMostScalarLongWords || kScalarAgainstPaddedVectors.covers(slot.sizes);
}

bool prefers_float_min_max(Item item, Isa level, unsigned vectors) {
  if (item == Item::f32) return traits_of(level).has_fast_float_min_max;
  return item == Item::f64 &&
         (!traits_of(level).has_64_bit_min_max || vectors <= kMostFloatVectors);
}

// Every simulated CPU that has a 64-bit min and max runs them on fewer ports than an exclusive-or.
bool prefers_xor(Item item, Isa level, unsigned vectors) {
  return word_bytes(item) == 8 && traits_of(level).has_64_bit_min_max &&
         vectors >= kFewestXorVectors;
}

// Tags pay where a comparator on whole items takes more than a min and a max.
bool prefers_tags(Item item, Isa level) {
  return has_payload(item) || (word_bytes(item) == 8 && !traits_of(level).has_64_bit_min_max);
}

std::optional<KernelSpec> estimate_bitonic(const Slot& slot, Isa level) {
  if (!has_vectors(level) || slot.sizes.max == kUnbounded) return std::nullopt;
  const unsigned bits = std::max<unsigned>(widest_filled_bits(slot, level), kNarrowestBits);
  const size_t filled = vectors_filled(slot, bits);
  const bool can_be_tagged = slot.sizes.max >= kMinTaggedItems;
  if (filled > most_useful_vectors(slot.item) && can_be_tagged) return std::nullopt;
  const auto vectors = static_cast<uint16_t>(cheapest_vector_count(filled));
  KernelSpec spec = shared_bitonic(slot, level, bits, vectors);
  if (prefers_float_min_max(slot.item, level, vectors)) {
    spec = spec.with(FloatBitonic{{vectors}});
  } else if (prefers_xor(slot.item, level, vectors)) {
    spec = spec.with(Bitonic{.vectors = vectors, .by_xor = 1});
  }
  return refusal(spec) == nullptr ? std::optional(spec) : std::nullopt;
}

KernelSpec estimate_partitioning(const Slot& slot, Isa level) {
  if (!has_vectors(level)) return spec_of(slot, level, Introsort{kMaxRssItems / 2});
  constexpr unsigned kBitsForLongMerges = 512;  // narrower vectors make them dear
  const size_t most = max_blocks_items(slot.item);
  const bool merges_cheaply = widest_bits(level) >= kBitsForLongMerges ||
                              estimate_any_size_sort({slot, {2, most}}, level).is<Tall>();
  const size_t merged = merges_cheaply ? most : most / 2;
  const size_t base_limit = prefers_tags(slot.item, level) ? kTaggedBaseLimit : merged;
  const unsigned bits = std::min<unsigned>(
      widest_bits(level), 8 * word_bytes(slot.item) * most_partitioned_lanes(level));
  return spec_of(slot, level, bits,
                 Quicksort{kMaxPartitionUnroll, 0, static_cast<uint16_t>(base_limit)});
}

}  // namespace

KernelSpec estimate_any_size_sort(const Slot& slot, Isa level) {
  if (!has_vectors(level)) {
    return spec_of(slot, level,
                   Rss{kUsualOversampling, kUsualBlock, NetworkKind::best, branchless_swap(level)});
  }
  if (prefers_tags(slot.item, level)) return spec_of(slot, level, TaggedSort{});
  const KernelSpec tall = spec_of(slot, level, Tall{});
  return is_likely_to_beat_blocks(tall)
             ? tall
             : spec_of(slot, level, Blocks{vectors_in_registers(slot.item, level)});
}

KernelSpec estimate_tag_sort(Item tags, SizeRange sizes, Isa level) {
  const Slot slot = sort_slot(tags, Direction::ascending, sizes);
  // One network for a wide range would make every size pay for the largest.
  const KernelSpec any = estimate_any_size_sort(slot, level);
  if (sizes.max / 2 >= sizes.min && refusal(any) == nullptr) return any;
  KernelSpec own = estimate_sort(slot, level);
  // The slots past the largest network share one driver.
  const SizeRange past_networks{size_t{most_useful_vectors(tags)} * own.lanes() + 1,
                                kMaxTabledSize};
  if (own.lanes() != 0 && past_networks.covers(sizes)) own.sizes = past_networks;
  return own;
}

KernelSpec standby_sort(const KernelSpec& caller) {
  const Slot slot = sort_slot(caller.item, caller.direction, {2, max_blocks_items(caller.item)});
  constexpr unsigned kRegisters = 8;  // short code matters more here than speed
  return spec_of(slot, caller.isa,
                 Blocks{static_cast<uint16_t>(kRegisters / words_of(caller.item))});
}

KernelSpec estimate_sort(const Slot& slot, Isa level) {
  if (slot.sizes.min > kMaxTabledSize)
    return estimate_partitioning({slot, named_sizes(slot.sizes)}, level);
  const size_t most = slot.sizes.max;
  if (prefers_scalar(slot, level) || most < kNarrowestBits / 8 / word_bytes(slot.item)) {
    return spec_of(slot, without_vectors(level),
                   ScalarNetwork{NetworkKind::best, branchless_swap(level)});
  }
  if (const std::optional<KernelSpec> bitonic = estimate_bitonic(slot, level)) return *bitonic;
  const KernelSpec any = estimate_any_size_sort(slot, level);
  return refusal(any) == nullptr ? any : estimate_partitioning(slot, level);
}

}  // namespace jitsort
