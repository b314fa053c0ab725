#include "kernels/drivers/batches.hpp"

#include "kernels/families/definitions.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/networks/prune.hpp"
#include "kernels/networks/reorder.hpp"
#include "kernels/schedule/across_lanes.hpp"

namespace jitsort {
namespace {

const char* refuse_lanes(const KernelSpec& spec) {
  return spec.sizes.is_exact() && spec.sizes.max <= kMaxLaneItems
             ? nullptr
             : "this family takes one size from 2 to 48";
}

const char* refuse_singles(const KernelSpec& spec) {
  return spec.isa == Isa::portable ? refuse_lanes(spec) : "this family is 'portable'";
}

const char* refuse_selection(const KernelSpec& spec) {
  if (spec.rank_count == 0 || size_t{spec.first_rank} + spec.rank_count > spec.sizes.min)
    return "the k ranks from f must lie within the row";
  return refuse_lanes(spec);
}

Network network_for(const KernelSpec& spec) {
  constexpr unsigned kSpareRegisters = 3;
  const unsigned slots =
      (traits_of(spec.isa).vector_registers - kSpareRegisters) / words_of(spec.item);
  const Network network =
      spec.rank_count == 0
          ? make_small_network(spec.sizes.min)
          : make_selection_network(spec.sizes.min, spec.first_rank, spec.rank_count);
  return network.wires > slots ? reorder_for_locality(network, slots) : network;
}

template <void (*kSchedule)(RowOps&, const Network&)>
constexpr FamilyTraits lanes_family(Operation operation, std::string_view name,
                                    std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .operation = operation,
          .parameters = kVectorBits,
          .refusal = refuse_lanes,
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_vector_code(
                    spec, {spec.item, spec.direction}, with_listing,
                    [&](RowOps& rows) { kSchedule(rows, network_for(spec)); });
              },
          .network = network_for};
}

template <Entry (*kEntryFor)(Item)>
constexpr FamilyTraits singles_family(Operation operation, std::string_view name,
                                      std::string_view summary) {
  return {
      .name = name,
      .summary = summary,
      .operation = operation,
      .refusal = refuse_singles,
      .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = kEntryFor(spec.item); }};
}

}  // namespace

constinit const FamilyTraits kRowLanesFamily = lanes_family<schedule_row_lanes>(
    Operation::rows, "row-lanes",
    "transposes arrays into lanes, runs the smallest network, and transposes back");
constinit const FamilyTraits kColumnLanesFamily = lanes_family<schedule_column_lanes>(
    Operation::columns, "column-lanes", "runs the smallest network down one column a lane");
constinit const FamilyTraits kRowSelectFamily{
    .name = "row-select",
    .summary = "transposes arrays into lanes, and runs a network pruned to k outputs from f",
    .operation = Operation::select,
    .parameters = kVectorBits | kRanks,
    .refusal = refuse_selection,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_vector_code(
              spec, {spec.item, spec.direction}, with_listing, [&](RowOps& rows) {
                schedule_row_select(rows, network_for(spec), spec.first_rank, spec.rank_count);
              });
        },
    .network = network_for,
};
constinit const FamilyTraits kRowByRowFamily = singles_family<row_by_row_entry>(
    Operation::rows, "row-by-row", "calls the sort kernel for this size on each array");
constinit const FamilyTraits kColumnByColumnFamily = singles_family<column_by_column_entry>(
    Operation::columns, "column-by-column",
    "copies columns out, and calls the sort kernel for this size on each");

}  // namespace jitsort
