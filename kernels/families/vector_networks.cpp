#include <bit>

#include "kernels/families/definitions.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/schedule/bitonic_kernels.hpp"
#include "kernels/schedule/lane_networks.hpp"

namespace jitsort {
namespace {

constexpr unsigned kMaxRows = 32;

Network shallow_network(const KernelSpec& spec) {
  return make_network(NetworkKind::shallow, spec.sizes.min);
}

template <unsigned kRowCount>
const char* refuse_lane_network(const KernelSpec& spec) {
  const size_t capacity = kRowCount * spec.lanes();
  const size_t n = spec.sizes.min;
  if (spec.sizes.is_exact() && n <= kMaxListedWires && capacity / 2 <= n && n <= capacity) {
    return nullptr;
  }
  return "this family takes one size, up to 32, that fills at least half of its lanes";
}

template <void (*kSchedule)(RowOps&, const Network&)>
MachineCode generate_lane_network(const KernelSpec& spec, bool with_listing) {
  return generate_vector_code(spec, {spec.item, spec.direction}, with_listing,
                              [&](RowOps& rows) { kSchedule(rows, shallow_network(spec)); });
}

size_t rows_filled(const KernelSpec& spec, size_t n) { return (n - 1) / spec.lanes() + 1; }

const char* refuse_bitonic(const KernelSpec& spec) {
  const size_t filled = rows_filled(spec, spec.sizes.max);
  if (spec.sizes.min < spec.lanes() || rows_filled(spec, spec.sizes.min) != filled) {
    return "all sizes must fill the same number of vectors, and at least one";
  }
  if (has_payload(spec.item) && !spec.sizes.is_exact()) return "16-byte items need one exact size";
  if (spec.rows > kMaxRows || spec.rows < filled ||
      spec.rows - filled >= size_t{1} << std::countr_zero(spec.rows)) {
    return "rows must be at most 32, hold the items, and leave no power-of-two block empty";
  }
  return nullptr;
}

BitonicPlan plan_of(const KernelSpec& spec) {
  return plan_bitonic_sort(spec.lanes(), rows_filled(spec, spec.sizes.max), spec.rows);
}

MachineCode generate_bitonic(const KernelSpec& spec, bool with_listing) {
  return generate_vector_code(spec, {spec.item, spec.direction}, with_listing, [&](RowOps& rows) {
    schedule_bitonic_sort(rows, plan_of(spec), spec.sizes);
  });
}

}  // namespace

constinit const FamilyTraits kOneVectorFamily{
    .name = "one-vector",
    .summary = "the shallowest known network, across the lanes of one vector",
    .parameters = kVectorBits,
    .refusal = refuse_lane_network<1>,
    .generate = generate_lane_network<schedule_one_vector>,
    .network = shallow_network,
};

constinit const FamilyTraits kTwoVectorsFamily{
    .name = "two-vectors",
    .summary = "the shallowest known network, its low and high ends in one vector each",
    .parameters = kVectorBits,
    .refusal = refuse_lane_network<2>,
    .generate = generate_lane_network<schedule_two_vectors>,
    .network = shallow_network,
};

constinit const FamilyTraits kBitonicFamily{
    .name = "bitonic",
    .summary = "column networks and bitonic merges across vector registers",
    .parameters = kVectorBits | kRows,
    .refusal = refuse_bitonic,
    .generate = generate_bitonic,
    .network = [](const KernelSpec& spec) { return network_of(plan_of(spec)); },
};

}  // namespace jitsort
