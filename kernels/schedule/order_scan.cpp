#include "kernels/schedule/order_scan.hpp"

#include "kernels/schedule/loops.hpp"

namespace jitsort {
namespace {

// Falls through if the array is in order, and jumps to the label that it returns if not.
int64_t scan(RowOps& rows) {
  VectorProgram& program = rows.program;
  const int64_t disorder = program.scalar.new_label();
  const unsigned step = order_scan_step(rows.lanes());
  for_each_window(program, rows.item_bytes(), step + 1, step, [&] {
    program.note("compare each key with the next");
    Value descents = kNoValue;
    for (unsigned first = 0; first < step; first += rows.lanes()) {
      const Address at = Address{kWindowReg} + first * rows.item_bytes();
      const Value keys = rows.load_keys(at);
      const Value more = rows.sorts_after(keys, rows.load_keys(at + rows.item_bytes()));
      descents = first == 0 ? more : rows.ops.either(descents, more);
    }
    rows.ops.test_any(descents);
    program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = disorder});
  });
  return disorder;
}

}  // namespace

void schedule_unless_sorted(RowOps& rows, const std::function<void()>& sort,
                            const std::function<void()>& instead) {
  const int64_t disorder = scan(rows);
  const int64_t done = rows.program.scalar.new_label();
  if (instead) instead();
  rows.program.step({.op = Op::jump, .value = done});
  rows.program.step({.op = Op::label, .value = disorder});
  sort();
  rows.program.step({.op = Op::label, .value = done});
}

void schedule_order_scan(RowOps& rows) {
  const int64_t disorder = scan(rows);
  set_address(rows.program, kWindowIndexReg, kCountReg, kNoReg, 1);
  rows.program.step({.op = Op::label, .value = disorder});
  rows.program.step({Op::store, kWindowIndexReg, kContextReg});
}

}  // namespace jitsort
