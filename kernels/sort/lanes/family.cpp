#include "kernels/model/operation.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/sort/lanes/lanes.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"

namespace jitsort {
namespace {

template <class Kind>
constexpr std::array kLaneNetworkFields{loading_field(offsetof(Kind, loading))};

Network shallow_network(const KernelSpec& spec) {
  return make_network(NetworkKind::shallow, spec.sizes.min);
}

template <class Kind, unsigned kVectors, void (*kSchedule)(ItemOps&, const Network&)>
constexpr Family lane_network_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .has_vectors = true,
          .fields = kLaneNetworkFields<Kind>,
          .refusal = [](const KernelSpec& spec) -> const char* {
            const size_t capacity = kVectors * spec.lanes();
            const size_t n = spec.sizes.min;
            if (spec.sizes.is_exact() && n <= kMaxListedWires && capacity / 2 <= n && n <= capacity)
              return nullptr;
            return "this family takes one size, up to 32, that fills at least half of its lanes";
          },
          .propose =
              [](Candidates& candidates) {
                candidates.for_each_width([&](Isa isa, unsigned bits) {
                  for_each_loading(candidates, isa, [&](Loading loading) {
                    candidates.add(spec_of(candidates.slot, isa, bits, Kind{loading}));
                  });
                });
              },
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_sort(
                    spec, with_listing, spec.as<Kind>().loading,
                    [&](ItemOps& item_ops) { kSchedule(item_ops, shallow_network(spec)); });
              },
          .network = shallow_network};
}

}  // namespace

constinit const Family OneVector::kFamily = lane_network_family<OneVector, 1, schedule_one_vector>(
    "one-vector", "the shallowest known network, across the lanes of one vector");

constinit const Family TwoVectors::kFamily =
    lane_network_family<TwoVectors, 2, schedule_two_vectors>(
        "two-vectors", "the shallowest known network, its low and high ends in one vector each");

}  // namespace jitsort
