#include "kernels/batch/lanes/lane_families.hpp"

#include "kernels/batch/lanes/across_lanes.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/networks/prune.hpp"
#include "kernels/networks/reorder.hpp"

namespace jitsort {

const char* refuse_unless_one_slot(const KernelSpec& spec) {
  const Operation& operation = *spec.operation;
  if (!operation.takes(spec.item)) return "this family is for plain keys";
  if (spec.sizes.max > operation.most_items || spec.sizes != operation.slot_of(spec.sizes.min)) {
    if (operation.most_items == kMaxLaneItems) return "this family takes one size from 2 to 48";
    return operation.has_ranks ? "this family takes one size, to 512, or to 128 with indices"
                               : "this family takes one size from 2 to 48, or 49-512";
  }
  if (operation.has_ranks && (spec.ranks.count == 0 || spec.ranks.end() > spec.sizes.min))
    return "the k ranks from f must lie within the row";
  return nullptr;
}

const char* refuse_lane_size(const KernelSpec& spec) {
  if (!spec.sizes.is_exact() || spec.sizes.max > kMaxLaneItems)
    return "this family takes one size from 2 to 48";
  return refuse_unless_one_slot(spec);
}

Network network_across_lanes(const KernelSpec& spec) {
  constexpr unsigned kSpareRegisters = 3;
  const unsigned seats =
      (traits_of(spec.isa).vector_registers - kSpareRegisters) / words_of(spec.item);
  const Network network =
      spec.operation->has_ranks
          ? make_selection_network(spec.sizes.min, spec.ranks.first, spec.ranks.count)
          : make_small_network(spec.sizes.min);
  return network.wires > seats ? reorder_for_locality(network, seats) : network;
}

void for_each_lane_width(const Candidates& candidates,
                         const std::function<void(Isa, unsigned)>& add) {
  // Up to here transposing is much of the work, and half as many lanes may make it cheaper.
  constexpr size_t kMostForHalfWidth = 16;
  const unsigned narrowest =
      widest_bits(candidates.level) / (candidates.slot.sizes.max <= kMostForHalfWidth ? 2 : 1);
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    if (candidates.is_thorough || bits >= narrowest) add(isa, bits);
  });
}

constinit const Family RowLanes::kFamily = lanes_family<RowLanes, schedule_row_lanes>(
    "row-lanes", "transposes arrays into lanes, runs the smallest network, and transposes back");

constinit const Family ColumnLanes::kFamily = lanes_family<ColumnLanes, schedule_column_lanes>(
    "column-lanes", "runs the smallest network down one column a lane");

}  // namespace jitsort
