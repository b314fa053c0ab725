// A bitonic sort of a whole array in vector registers.
#pragma once

#include <algorithm>
#include <bit>

#include "kernels/codegen/generate.hpp"
#include "kernels/networks/bitonic.hpp"
#include "kernels/sort/loading.hpp"

namespace jitsort {

struct Bitonic {
  uint16_t vectors;  // padding included
  Loading loading = Loading::whole_vectors;
  uint16_t by_xor = 0;  // a flag; see ItemOps::exchange_by_xor

  static const Family kFamily;
};

struct FloatBitonic : Bitonic {
  static const Family kFamily;
};

inline constexpr Field kBitonicVectorsField = number_field('r', offsetof(Bitonic, vectors));

// The most vectors for which one kernel is likely to beat a merge of blocks. Near it, the tuner
// times both.
constexpr unsigned most_useful_vectors(Item item) {
  constexpr unsigned kWithPayload = 12;
  constexpr unsigned kWithout = 32;
  return has_payload(item) ? kWithPayload : kWithout;
}

// The widest vector that every size of the slot fills. It may be narrower than any there is.
constexpr unsigned widest_filled_bits(const Slot& slot, Isa level) {
  return 8 * std::min<size_t>(std::bit_floor(slot.sizes.min) * word_bytes(slot.item),
                              traits_of(level).vector_bytes);
}

// By the slot's largest size.
constexpr size_t vectors_filled(const Slot& slot, unsigned vector_bits) {
  return (slot.sizes.max - 1) / (vector_bits / 8 / word_bytes(slot.item)) + 1;
}

// The kernel of that many vectors, for all sizes that it suits best and for the slot's. Slots that
// choose it thus share one kernel. It may be refused.
KernelSpec shared_bitonic(const Slot& slot, Isa isa, unsigned vector_bits, uint16_t vectors);

// For any family that has Bitonic's parameters.
const char* refuse_bitonic(const KernelSpec& spec);
BitonicPlan bitonic_plan_of(const KernelSpec& spec);
Network bitonic_network(const KernelSpec& spec);

// Sorts the array in place. All of `sizes` fill the first vector. Part 0 takes the rare array that
// floating-point comparisons, or a range of sizes of 16-byte items, cannot serve.
void schedule_bitonic_sort(ItemOps& item_ops, const BitonicPlan& plan, SizeRange sizes);

}  // namespace jitsort
