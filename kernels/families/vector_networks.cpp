#include <bit>

#include "kernels/estimate.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/schedule/bitonic_kernels.hpp"
#include "kernels/schedule/lane_networks.hpp"
#include "kernels/schedule/order_scan.hpp"

namespace jitsort {
namespace {

constexpr unsigned kMaxRows = 32;

Network shallow_network(const KernelSpec& spec) {
  return make_network(NetworkKind::shallow, spec.sizes.min);
}

// Insertion sort passes over a sorted array at a cycle an item. A network that takes much longer
// than that looks first whether there is anything to do.
template <class Schedule>
MachineCode generate_sort(const KernelSpec& spec, bool with_listing, Schedule schedule) {
  const size_t lanes = traits_of(spec.isa).vector_bytes / word_bytes(spec.item);
  const size_t fewest = has_payload(spec.item)                     ? 9
                        : lanes <= 8 || word_bytes(spec.item) == 2 ? 17
                                                                   : 16 * lanes + 1;
  const bool looks_first =
      spec.sizes.min >= fewest && spec.sizes.min > order_scan_step(spec.lanes());
  return generate_vector_code(spec, {spec.item, spec.direction}, with_listing, [&](RowOps& rows) {
    const WordCodec codec(spec.item, spec.direction);
    RowOps sorting(rows.ops, spec.item,
                   spec.family == Family::float_bitonic ? codec.as_float() : codec);
    looks_first ? schedule_unless_sorted(rows, [&] { schedule(sorting); }) : schedule(sorting);
  });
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
  return generate_sort(spec, with_listing,
                       [&](RowOps& rows) { kSchedule(rows, shallow_network(spec)); });
}

size_t rows_filled(const KernelSpec& spec, size_t n) { return (n - 1) / spec.lanes() + 1; }

const char* refuse_bitonic(const KernelSpec& spec) {
  const size_t filled = rows_filled(spec, spec.sizes.max);
  if (spec.sizes.min < spec.lanes()) return "the items must fill at least one vector";
  if (spec.rows > kMaxRows || spec.rows < filled ||
      spec.rows - filled >= size_t{1} << std::countr_zero(spec.rows)) {
    return "rows must be at most 32, hold the items, and leave no power-of-two block empty";
  }
  return nullptr;
}

BitonicPlan plan_of(const KernelSpec& spec) {
  return plan_bitonic_sort(spec.lanes(), rows_filled(spec, spec.sizes.max), spec.rows);
}

Network bitonic_network(const KernelSpec& spec) { return network_of(plan_of(spec)); }

MachineCode generate_bitonic(const KernelSpec& spec, bool with_listing) {
  return generate_sort(spec, with_listing, [&](RowOps& rows) {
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
    .parts =
        [](const KernelSpec& spec) {
          return has_payload(spec.item) && !spec.sizes.is_exact() ? Parts{standby_kernel(spec)}
                                                                  : Parts{};
        },
    .generate = generate_bitonic,
    .network = bitonic_network,
};

constinit const FamilyTraits kFloatBitonicFamily{
    .name = "float-bitonic",
    .summary = "as bitonic, with floating-point min and max once the keys prove ordinary",
    .parameters = kVectorBits | kRows,
    .refusal =
        [](const KernelSpec& spec) {
          return spec.item == Item::f32 || spec.item == Item::f64 ? refuse_bitonic(spec)
                                                                  : "this family sorts f32 and f64";
        },
    .parts = [](const KernelSpec& spec) { return Parts{standby_kernel(spec)}; },
    .generate = generate_bitonic,
    .network = bitonic_network,
};

constinit const FamilyTraits kTwoArraysFamily{
    .name = "two-arrays",
    .summary = "as bitonic, on an array of distinct keys and one of values",
    .operation = Operation::by_key,
    .parameters = kVectorBits | kRows,
    .refusal =
        [](const KernelSpec& spec) {
          if (!has_argsort_kernels(spec.item))
            return "this family takes plain keys of 32 or 64 bits";
          return refuse_bitonic(spec);
        },
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_vector_code(
              spec, {spec.item, spec.direction}, with_listing, [&](RowOps& rows) {
                schedule_bitonic_by_key(rows, plan_of(spec), spec.sizes,
                                        layout_of(spec.item).kind == KeyKind::floating);
              });
        },
    .network = bitonic_network,
};

constinit const FamilyTraits kScanFamily =
    vector_part_family<schedule_order_scan>("scan", "finds where an array stops being in order");

}  // namespace jitsort
