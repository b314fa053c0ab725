#include "kernels/families/definitions.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/portable/networks.hpp"
#include "kernels/schedule/scalar_network.hpp"

namespace jitsort {
namespace {

bool keys_are_ranks(const KernelSpec& spec) { return KeyRank(spec.item, spec.direction).flip == 0; }

const char* refuse_network(const KernelSpec& spec) {
  if (!spec.sizes.is_exact() || spec.sizes.max > kMaxScalarWires) {
    return "a network takes one size from 2 to 16";
  }
  if (spec.network == NetworkKind::shallow) return "a scalar network is Best, BN-L, BN-P or BN-R";
  if (spec.isa != isa_of(spec.swap)) {
    return "ISwp, TCOp and Tie are 'portable', and the other swaps 'scalar'";
  }
  return nullptr;
}

Parts network_parts(const KernelSpec& spec) {
  KernelSpec part = spec;
  if (spec.isa == Isa::portable) {
    if (keys_are_ranks(spec)) return {};
    part.item = unsigned_item(spec.item);
    part.direction = Direction::ascending;
    return {part};
  }
  Parts halves;
  if (spec.network != NetworkKind::bose_nelson_recursive) return halves;
  for (const size_t size : {spec.sizes.min / 2, spec.sizes.min - spec.sizes.min / 2}) {
    part.sizes = {size, size};
    halves.push_back(size < 2 ? std::nullopt : std::optional(part));
  }
  return halves;
}

void bind_network(const KernelSpec& spec, Kernel& kernel) {
  if (spec.isa != Isa::portable) return;
  constexpr std::array kBySwap{portable_network<Swap::iswp>, portable_network<Swap::tcop>,
                               portable_network<Swap::tie>};
  kernel.entry = keys_are_ranks(spec) ? kBySwap[static_cast<size_t>(spec.swap)](
                                            spec.item, spec.network, spec.sizes.min)
                                      : by_rank_entry(spec.item);
}

MachineCode generate_network(const KernelSpec& spec, bool with_listing) {
  ScalarProgram program{Notes(with_listing)};
  schedule_scalar_network(spec, backend::scalar_target(), program);
  return backend::assemble(program);
}

}  // namespace

constinit const FamilyTraits kNetworkFamily{
    .name = "network",
    .summary = "a sorting network in general-purpose registers",
    .parameters = kNetwork | kSwap,
    .refusal = refuse_network,
    .parts = network_parts,
    .bind = bind_network,
    .generate = generate_network,
    .network = [](const KernelSpec& spec) { return make_network(spec.network, spec.sizes.min); },
};

}  // namespace jitsort
