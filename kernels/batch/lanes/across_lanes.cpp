#include "kernels/batch/lanes/across_lanes.hpp"

#include <tuple>

#include "kernels/batch/jobs.hpp"
#include "kernels/batch/lanes/deinterleave.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

void run_network(ItemOps& item_ops, const Network& network, std::vector<ItemVector>& wires) {
  for (size_t count = 0; const auto [low, high] : network.comparators) {
    item_ops.program.note("comparator ", ++count, ": items ", low, " and ", high,
                          " of every array");
    std::tie(wires[low], wires[high]) =
        item_ops.exchange(wires[low], wires[high], all_lanes(item_ops.lanes()));
  }
}

void sort_packed_rows(ItemOps& item_ops, const Network& network, unsigned words) {
  VectorProgram& program = item_ops.program;
  const unsigned bytes = program.vector_bytes;
  repeat_count_times(program, [&] {
    program.note("load and transpose ", item_ops.lanes(), " arrays that lie back to back");
    std::vector<Value> vectors(words);
    for (unsigned i = 0; i < words; ++i) vectors[i] = program.load(Address{} + i * bytes, bytes);
    vectors = deinterleave(item_ops.ops, vectors);
    sort_transposed(item_ops, network, vectors);
    vectors = interleave(item_ops.ops, vectors);
    for (unsigned i = 0; i < words; ++i) program.store(vectors[i], Address{} + i * bytes, bytes);
    advance(program, kDataReg, words * bytes);
  });
}

void sort_listed_rows(ItemOps& item_ops, const Network& network, unsigned words) {
  VectorProgram& program = item_ops.program;
  const ArrayAddress address_of = listed_arrays(program);
  load_field(program, kStartsReg, offsetof(RowsJob, starts));
  repeat_count_times(program, [&] {
    program.note("load and transpose ", item_ops.lanes(), " arrays");
    std::vector<Value> columns = load_transposed(item_ops.ops, words, address_of);
    sort_transposed(item_ops, network, columns);
    store_transposed(item_ops.ops, columns, address_of);
    program.note("advance");
    advance_by_field(program, kStartsReg, offsetof(RowsJob, starts_step));
    advance_by_field(program, kDataReg, offsetof(RowsJob, data_step));
  });
}

}  // namespace

void sort_transposed(ItemOps& item_ops, const Network& network, std::vector<Value>& columns) {
  const size_t words = columns.size() / network.wires;
  std::vector<ItemVector> wires;
  for (size_t i = 0; i < columns.size(); i += words) {
    wires.push_back({item_ops.encode(columns[i]), words == 2 ? columns[i + 1] : kNoValue});
  }
  run_network(item_ops, network, wires);
  item_ops.program.note("transpose back and store");
  for (size_t i = 0; i < wires.size(); ++i) {
    columns[words * i] = item_ops.decode(wires[i].key);
    if (words == 2) columns[2 * i + 1] = wires[i].payload;
  }
}

void advance_by_field(VectorProgram& program, Reg reg, size_t field) {
  load_field(program, kStartReg, field);
  set_address(program, reg, reg, kStartReg, 1);
}

ArrayAddress listed_arrays(VectorProgram& program) {
  return [&program](unsigned lane) {
    program.step({.op = Op::load, .dst = kStartReg, .a = kStartsReg, .value = 8 * lane});
    return Address{kDataReg, kStartReg};
  };
}

void schedule_row_lanes(ItemOps& item_ops, const Network& network, Ranks) {
  VectorProgram& program = item_ops.program;
  const unsigned words = network.wires * (item_ops.carries_payload() ? 2 : 1);
  if (!deinterleaving_pays(words, item_ops.lanes()))
    return sort_listed_rows(item_ops, network, words);

  const int64_t packed = program.scalar.new_label();
  const int64_t done = program.scalar.new_label();
  load_field(program, kFirstFreeReg, offsetof(RowsJob, is_packed));
  program.step({.op = Op::compare, .a = kFirstFreeReg});
  program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = packed});
  sort_listed_rows(item_ops, network, words);
  program.step({.op = Op::jump, .value = done});
  program.step({.op = Op::label, .value = packed});
  sort_packed_rows(item_ops, network, words);
  program.step({.op = Op::label, .value = done});
}

void schedule_column_lanes(ItemOps& item_ops, const Network& network, Ranks) {
  enum : Reg { kRowBytes = kNextIndexReg + 1, kRow };
  VectorProgram& program = item_ops.program;
  const auto row_at = [&](unsigned wire) {
    set_address(program, kRow, wire == 0 ? Reg{kWindowReg} : Reg{kRow},
                wire == 0 ? kNoReg : Reg{kRowBytes}, 1);
    return Address{kRow};
  };

  load_field(program, kRowBytes, offsetof(ColumnsJob, row_bytes));
  for_each_window(program, item_ops.item_bytes(), item_ops.lanes(), item_ops.lanes(), [&] {
    program.note("load ", item_ops.lanes(), " columns");
    std::vector<ItemVector> wires;
    for (unsigned wire = 0; wire < network.wires; ++wire)
      wires.push_back(item_ops.load(row_at(wire)));
    run_network(item_ops, network, wires);
    program.note("store");
    for (unsigned wire = 0; wire < network.wires; ++wire) item_ops.store(wires[wire], row_at(wire));
  });
}

}  // namespace jitsort
