#include "kernels/schedule/across_lanes.hpp"

#include <tuple>

#include "kernels/schedule/deinterleave.hpp"
#include "kernels/schedule/loops.hpp"
#include "kernels/schedule/transpose.hpp"

namespace jitsort {
namespace {

void run_network(RowOps& rows, const Network& network, std::vector<Row>& wires) {
  for (size_t count = 0; const auto [low, high] : network.comparators) {
    rows.program.note("comparator ", ++count, ": items ", low, " and ", high, " of every array");
    std::tie(wires[low], wires[high]) =
        rows.exchange(wires[low], wires[high], all_lanes(rows.lanes()));
  }
}

// Each vector holds one word of every array.
void sort_transposed(RowOps& rows, const Network& network, std::vector<Value>& columns) {
  const size_t words = columns.size() / network.wires;
  std::vector<Row> wires;
  for (size_t i = 0; i < columns.size(); i += words) {
    wires.push_back({rows.encode(columns[i]), words == 2 ? columns[i + 1] : kNoValue});
  }
  run_network(rows, network, wires);
  rows.program.note("transpose back and store");
  for (size_t i = 0; i < wires.size(); ++i) {
    columns[words * i] = rows.decode(wires[i].key);
    if (words == 2) columns[2 * i + 1] = wires[i].payload;
  }
}

void sort_packed_rows(RowOps& rows, const Network& network, unsigned words) {
  VectorProgram& program = rows.program;
  const unsigned bytes = program.vector_bytes;
  repeat_count_times(program, [&] {
    program.note("load and transpose ", rows.lanes(), " arrays that lie back to back");
    std::vector<Value> vectors(words);
    for (unsigned i = 0; i < words; ++i) vectors[i] = program.load(Address{} + i * bytes, bytes);
    vectors = deinterleave(rows.ops, vectors);
    sort_transposed(rows, network, vectors);
    vectors = interleave(rows.ops, vectors);
    for (unsigned i = 0; i < words; ++i) program.store(vectors[i], Address{} + i * bytes, bytes);
    advance(program, kDataReg, words * bytes);
  });
}

enum : Reg { kStarts = kFirstFreeReg, kStart, kOut };

void advance_by_field(VectorProgram& program, Reg reg, size_t field) {
  load_field(program, kStart, field);
  set_address(program, reg, reg, kStart, 1);
}

ArrayAddress listed_arrays(VectorProgram& program) {
  return [&program](unsigned lane) {
    program.step({.op = Op::load, .dst = kStart, .a = kStarts, .value = 8 * lane});
    return Address{kDataReg, kStart};
  };
}

void sort_listed_rows(RowOps& rows, const Network& network, unsigned words) {
  VectorProgram& program = rows.program;
  const ArrayAddress address_of = listed_arrays(program);
  load_field(program, kStarts, offsetof(RowsJob, starts));
  repeat_count_times(program, [&] {
    program.note("load and transpose ", rows.lanes(), " arrays");
    std::vector<Value> columns = load_transposed(rows.ops, words, address_of);
    sort_transposed(rows, network, columns);
    store_transposed(rows.ops, columns, address_of);
    program.note("advance");
    advance_by_field(program, kStarts, offsetof(RowsJob, starts_step));
    advance_by_field(program, kDataReg, offsetof(RowsJob, data_step));
  });
}

}  // namespace

void schedule_row_lanes(RowOps& rows, const Network& network) {
  VectorProgram& program = rows.program;
  const unsigned words = network.wires * (rows.carries_payload() ? 2 : 1);
  if (!deinterleaving_pays(words, rows.lanes())) return sort_listed_rows(rows, network, words);

  const int64_t packed = program.scalar.new_label();
  const int64_t done = program.scalar.new_label();
  load_field(program, kFirstFreeReg, offsetof(RowsJob, is_packed));
  program.step({.op = Op::compare, .a = kFirstFreeReg});
  program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = packed});
  sort_listed_rows(rows, network, words);
  program.step({.op = Op::jump, .value = done});
  program.step({.op = Op::label, .value = packed});
  sort_packed_rows(rows, network, words);
  program.step({.op = Op::label, .value = done});
}

void schedule_row_select(RowOps& rows, const Network& network, unsigned first, unsigned count) {
  VectorProgram& program = rows.program;
  const unsigned words = rows.carries_payload() ? 2 : 1;
  const unsigned out_bytes = count * rows.item_bytes();
  load_field(program, kStarts, offsetof(RowSelectJob, starts));
  load_field(program, kOut, offsetof(RowSelectJob, out));
  repeat_count_times(program, [&] {
    program.note("load and transpose ", rows.lanes(), " arrays");
    std::vector<Value> columns =
        load_transposed(rows.ops, words * network.wires, listed_arrays(program));
    // The allocator drops each minimum or maximum that no output needs.
    sort_transposed(rows, network, columns);
    const auto chosen = columns.begin() + words * first;
    if (count * words == 1) {
      program.store(*chosen, {kOut}, program.vector_bytes);
    } else {
      store_transposed(rows.ops, {chosen, chosen + words * count},
                       [&](unsigned lane) { return Address{kOut} + lane * out_bytes; });
    }
    program.note("advance");
    advance(program, kOut, rows.lanes() * out_bytes);
    advance_by_field(program, kDataReg, offsetof(RowSelectJob, data_step));
  });
}

void schedule_column_lanes(RowOps& rows, const Network& network) {
  enum : Reg { kRowBytes = kNextIndexReg + 1, kRow };
  VectorProgram& program = rows.program;
  const auto row_at = [&](unsigned wire) {
    set_address(program, kRow, wire == 0 ? Reg{kWindowReg} : Reg{kRow},
                wire == 0 ? kNoReg : Reg{kRowBytes}, 1);
    return Address{kRow};
  };

  load_field(program, kRowBytes, offsetof(ColumnsJob, row_bytes));
  for_each_window(program, rows.item_bytes(), rows.lanes(), rows.lanes(), [&] {
    program.note("load ", rows.lanes(), " columns");
    std::vector<Row> wires;
    for (unsigned wire = 0; wire < network.wires; ++wire) wires.push_back(rows.load(row_at(wire)));
    run_network(rows, network, wires);
    program.note("store");
    for (unsigned wire = 0; wire < network.wires; ++wire) rows.store(wires[wire], row_at(wire));
  });
}

}  // namespace jitsort
