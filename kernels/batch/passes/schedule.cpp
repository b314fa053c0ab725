#include "kernels/batch/passes/passes.hpp"
#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

enum : Reg {
  kMatrixReg = kFirstFreeReg,
  kRowBytesReg,
  kItemsReg,
  kWordsReg,
  kWordsEndReg,
  kAheadReg,
  kNanCountsReg
};

// Calls move_row() for each row of the vector of columns at `data`, and steps to the next vector.
template <class MoveRow>
void move_one_matrix(VectorProgram& program, MoveRow move_row) {
  set_address(program, kItemsReg, kDataReg, kNoReg, 1);
  set_address(program, kWordsReg, kMatrixReg, kNoReg, 1);
  load_field(program, kWordsEndReg, offsetof(ColumnWordsJob, rows));
  program.step(
      {.op = Op::shift_left, .dst = kWordsEndReg, .value = std::countr_zero(program.vector_bytes)});
  set_address(program, kWordsEndReg, kWordsEndReg, kWordsReg, 1);
  const VectorProgram::Loop loop = program.begin_loop();
  move_row();
  set_address(program, kItemsReg, kItemsReg, kRowBytesReg, 1);
  advance(program, kWordsReg, program.vector_bytes);
  program.step({.op = Op::compare, .a = kWordsReg, .b = kWordsEndReg});
  program.repeat_if(Condition::not_equal, loop);
  program.note("go on to the next vector of columns");
  load_field(program, kWordsReg, offsetof(ColumnWordsJob, matrix_bytes));
  set_address(program, kMatrixReg, kMatrixReg, kWordsReg, 1);
  advance(program, kDataReg, program.vector_bytes);
}

void load_layout(VectorProgram& program) {
  load_field(program, kMatrixReg, offsetof(ColumnWordsJob, words));
  load_field(program, kRowBytesReg, offsetof(ColumnWordsJob, row_bytes));
}

}  // namespace

void schedule_encode_columns(ItemOps& item_ops, bool are_floats) {
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const unsigned bytes = program.vector_bytes;
  load_layout(program);
  load_field(program, kAheadReg, offsetof(ColumnWordsJob, prefetch_bytes));
  if (are_floats) load_field(program, kNanCountsReg, offsetof(ColumnWordsJob, nan_counts));
  const Value flip = item_ops.broadcast_field(offsetof(ColumnWordsJob, flip));
  const Value bias = item_ops.broadcast_field(offsetof(ColumnWordsJob, bias));
  const Value last_number = item_ops.broadcast_field(offsetof(ColumnWordsJob, last_number));
  repeat_count_times(program, [&] {
    const Value nans = ops.bit_xor(flip, flip);
    move_one_matrix(program, [&] {
      program.note("encode a row");
      program.step({.op = Op::prefetch, .a = kItemsReg, .b = kAheadReg});
      const Value keys = program.load({kItemsReg}, bytes);
      if (!are_floats) return program.store(ops.bit_xor(keys, flip), {kWordsReg}, bytes);
      const Value words = ops.add(ops.bit_xor(ops.flip_negative(keys), flip), bias);
      program.store(words, {kWordsReg}, bytes);
      program.assign(
          nans, ops.add_where(ops.greater(words, last_number, true), nans, program.broadcast(1)));
    });
    if (!are_floats) return;
    program.store(nans, {kNanCountsReg}, bytes);
    advance(program, kNanCountsReg, bytes);
  });
}

void schedule_decode_columns(ItemOps& item_ops, bool are_floats) {
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  load_layout(program);
  const Value flip = item_ops.broadcast_field(offsetof(ColumnWordsJob, flip));
  const Value bias = item_ops.broadcast_field(offsetof(ColumnWordsJob, bias));
  repeat_count_times(program, [&] {
    move_one_matrix(program, [&] {
      program.note("decode a row");
      const Value words = program.load({kWordsReg}, program.vector_bytes);
      const Value keys = are_floats
                             ? ops.flip_negative(ops.bit_xor(ops.subtract(words, bias), flip))
                             : ops.bit_xor(words, flip);
      program.store(keys, {kItemsReg}, program.vector_bytes);
    });
  });
}

}  // namespace jitsort
