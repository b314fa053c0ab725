// A sorting network in general-purpose registers, as in the paper.
#pragma once

#include "kernels/codegen/scalar_program.hpp"
#include "kernels/model/family.hpp"
#include "kernels/networks/network.hpp"

namespace jitsort {

// The paper's conditional swaps: ways to put two items in order.
enum class Swap : uint16_t { iswp, tcop, tie, jxhg, cm4, cm4s, cm6, cpm2, cpp2 };

struct SwapTraits {
  Swap id;
  const char* name;
  Isa isa;
};

inline constexpr auto kSwaps = by_id<SwapTraits>({
    {Swap::iswp, "ISwp", Isa::portable},
    {Swap::tcop, "TCOp", Isa::portable},
    {Swap::tie, "Tie", Isa::portable},
    {Swap::jxhg, "JXhg", Isa::scalar},
    {Swap::cm4, "4Cm", Isa::scalar},
    {Swap::cm4s, "4CmS", Isa::scalar},
    {Swap::cm6, "6Cm", Isa::scalar},
    {Swap::cpm2, "2CPm", Isa::scalar},
    {Swap::cpp2, "2CPp", Isa::scalar},
});

constexpr Isa isa_of(Swap swap) { return kSwaps[static_cast<size_t>(swap)].isa; }
constexpr Swap branchless_swap(Isa level) { return generates_code(level) ? Swap::cm4 : Swap::tcop; }

struct ScalarNetwork {
  NetworkKind network;
  Swap swap;

  static const Family kFamily;
};

template <class Visit>
void for_each_scalar_network(Visit visit) {
  for (const NetworkKind network : kScalarNetworks) {
    for (const SwapTraits& swap : kSwaps) visit(ScalarNetwork{network, swap.id});
  }
}

inline constexpr std::string_view kNetworkWord = "network";
inline constexpr std::string_view kSwapWord = "swap";
constexpr Field network_field(size_t offset) {
  return word_field<kNetworkKinds, kNetworkWord>(offset);
}
constexpr Field swap_field(size_t offset) { return word_field<kSwaps, kSwapWord>(offset); }

// For the generated swaps. BN-R calls parts 0 and 1 for its halves.
void schedule_scalar_network(const KernelSpec& spec, ScalarProgram& program);

}  // namespace jitsort
