#include "kernels/codegen/generate.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/sort/network/portable.hpp"

namespace jitsort {
namespace {

constexpr std::array kNetworkFields{network_field(offsetof(ScalarNetwork, network)),
                                    swap_field(offsetof(ScalarNetwork, swap))};

bool keys_are_ordinals(const KernelSpec& spec) {
  return OrdinalMap(spec.item, spec.direction).flip == 0;
}

const char* refuse_network(const KernelSpec& spec) {
  const auto [network, swap] = spec.as<ScalarNetwork>();
  if (!spec.sizes.is_exact() || spec.sizes.max > kMaxScalarWires) {
    return "a network takes one size from 2 to 16";
  }
  if (network == NetworkKind::shallow) return "a scalar network is Best, BN-L, BN-P or BN-R";
  if (spec.isa != isa_of(swap)) {
    return "ISwp, TCOp and Tie are 'portable', and the other swaps 'scalar'";
  }
  return nullptr;
}

// A quick tuning varies the network and the swap in turn.
void propose_networks(Candidates& candidates) {
  const Isa own = without_vectors(candidates.level);
  for_each_scalar_network([&](ScalarNetwork kind) {
    const bool is_usual_swap =
        kind.swap == branchless_swap(own) || (kind.swap == Swap::cm4s && generates_code(own));
    if (candidates.is_thorough || is_usual_swap ||
        (kind.network == NetworkKind::best && isa_of(kind.swap) == own))
      candidates.add(spec_of(candidates.slot, isa_of(kind.swap), kind));
  });
}

Parts network_parts(const KernelSpec& spec) {
  Parts parts;
  if (!generates_code(spec.isa)) {
    if (!keys_are_ordinals(spec))
      parts.emplace_back(spec.on(unsigned_item(spec.item), Direction::ascending));
  } else if (spec.as<ScalarNetwork>().network == NetworkKind::bose_nelson_recursive) {
    KernelSpec half = spec;
    for (const size_t size : {spec.sizes.min / 2, spec.sizes.min - spec.sizes.min / 2}) {
      half.sizes = {size, size};
      parts.push_back(size < 2 ? std::nullopt : std::optional(half));
    }
  }
  return parts;
}

void bind_network(const KernelSpec& spec, Kernel& kernel) {
  if (generates_code(spec.isa)) return;
  const auto [network, swap] = spec.as<ScalarNetwork>();
  const auto entry_of = [which = swap] {
    switch (which) {
      case Swap::iswp: return portable_network<Swap::iswp>;
      case Swap::tcop: return portable_network<Swap::tcop>;
      case Swap::tie: return portable_network<Swap::tie>;
      default: throw std::logic_error("this swap has no portable form");
    }
  }();
  kernel.entry = keys_are_ordinals(spec) ? entry_of(spec.item, network, spec.sizes.min)
                                         : by_ordinal_entry(spec.item);
}

}  // namespace

constinit const Family ScalarNetwork::kFamily{
    .name = "network",
    .summary = "a sorting network in general-purpose registers",
    .fields = kNetworkFields,
    .refusal = refuse_network,
    .propose = propose_networks,
    .parts = network_parts,
    .bind = bind_network,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_scalar_code(spec, with_listing, schedule_scalar_network);
        },
    .network =
        [](const KernelSpec& spec) {
          return make_network(spec.as<ScalarNetwork>().network, spec.sizes.min);
        },
};

}  // namespace jitsort
