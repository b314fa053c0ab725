#include "kernels/select/row_select.hpp"

#include "kernels/batch/lanes/across_lanes.hpp"
#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/codegen/loops.hpp"
#include "kernels/select/rows.hpp"

namespace jitsort {
namespace {

void schedule_row_select(ItemOps& item_ops, const Network& network, Ranks ranks) {
  constexpr Reg kOut = kStartReg + 1;
  const auto first = static_cast<unsigned>(ranks.first);
  const auto count = static_cast<unsigned>(ranks.count);
  VectorProgram& program = item_ops.program;
  const unsigned words = item_ops.carries_payload() ? 2 : 1;
  const unsigned out_bytes = count * item_ops.item_bytes();
  load_field(program, kStartsReg, offsetof(RowSelectJob, starts));
  load_field(program, kOut, offsetof(RowSelectJob, out));
  repeat_count_times(program, [&] {
    program.note("load and transpose ", item_ops.lanes(), " arrays");
    std::vector<Value> columns =
        load_transposed(item_ops.ops, words * network.wires, listed_arrays(program));
    // The allocator drops each minimum or maximum that no output needs.
    sort_transposed(item_ops, network, columns);
    const auto chosen = columns.begin() + words * first;
    if (count * words == 1) {
      program.store(*chosen, {kOut}, program.vector_bytes);
    } else {
      store_transposed(item_ops.ops, {chosen, chosen + words * count},
                       [&](unsigned lane) { return Address{kOut} + lane * out_bytes; });
    }
    program.note("advance");
    advance(program, kOut, item_ops.lanes() * out_bytes);
    advance_by_field(program, kDataReg, offsetof(RowSelectJob, data_step));
  });
}

}  // namespace

constinit const Family RowSelect::kFamily = lanes_family<RowSelect, schedule_row_select>(
    "row-select", "transposes arrays into lanes, and runs a network pruned to k outputs from f");

}  // namespace jitsort
