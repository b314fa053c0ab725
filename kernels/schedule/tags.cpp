#include "kernels/schedule/tags.hpp"

#include "kernels/schedule/loops.hpp"

namespace jitsort {
namespace {

constexpr Reg kOutputReg = kNextIndexReg + 1;

// copy_row(keys) writes the row at the window to the output.
template <class CopyRow>
void copy_and_find_range(RowOps& rows, Value (RowOps::*load_keys)(Address), CopyRow copy_row) {
  VectorProgram& program = rows.program;
  Value first = (rows.*load_keys)({});
  Value last = (rows.*load_keys)({});
  for_each_window(program, rows.item_bytes(), rows.lanes(), rows.lanes(), [&] {
    program.note("copy a row, and widen the range by its keys");
    load_field(program, kOutputReg, offsetof(TagJob, copy));
    set_address(program, kOutputReg, kOutputReg, kWindowIndexReg, rows.item_bytes());
    const Value keys = (rows.*load_keys)({kWindowReg});
    copy_row(keys);
    program.assign(first, rows.exchange_keys(first, keys).first);
    program.assign(last, rows.exchange_keys(last, keys).second);
  });
  program.note("reduce across the lanes");
  first = rows.reduce(first, [&](Value a, Value b) { return rows.exchange_keys(a, b).first; });
  last = rows.reduce(last, [&](Value a, Value b) { return rows.exchange_keys(a, b).second; });
  program.store(first, Address{kContextReg} + offsetof(TagJob, first_word), 8);
  program.store(last, Address{kContextReg} + offsetof(TagJob, last_word), 8);
}

}  // namespace

void schedule_key_range(RowOps& rows) {
  const unsigned bytes = rows.program.vector_bytes;
  copy_and_find_range(rows, &RowOps::load_keys, [&](Value) {
    for (unsigned offset = 0; offset < rows.lanes() * rows.item_bytes(); offset += bytes) {
      rows.program.store(rows.program.load(Address{kWindowReg} + offset, bytes),
                         Address{kOutputReg} + offset, bytes);
    }
  });
}

void schedule_stable_keys(RowOps& rows) {
  copy_and_find_range(rows, &RowOps::load_stable_keys, [&](Value keys) {
    rows.program.store(keys, {kOutputReg}, rows.program.vector_bytes);
  });
}

void schedule_make_tags(RowOps& rows) {
  VectorProgram& program = rows.program;
  VectorOps& ops = rows.ops;
  const unsigned tags = program.vector_bytes / 4;
  const int row_bytes = static_cast<int>(rows.lanes() * rows.item_bytes());
  const Pattern top_halves = Pattern::make(tags, 4, [](unsigned half) { return 2 * half + 1; });
  const Value first_indices = program.constant_of(tags, 4, [](unsigned half) { return half; });

  load_field(program, kOutputReg, offsetof(TagJob, tags));
  const Value minus_first = rows.broadcast_field(offsetof(TagJob, minus_first));
  const Value shift = rows.broadcast_field(offsetof(TagJob, shift));
  const Value prefix_masks = rows.broadcast_field(offsetof(TagJob, prefix_masks));
  const Value index_masks = rows.broadcast_field(offsetof(TagJob, index_masks));
  const Value indices = program.load(program.address_of(first_indices), program.vector_bytes);
  repeat_count_times(program, [&] {
    program.note("make a vector of tags");
    const auto normalised = [&](int offset) {
      return ops.shift_left(ops.add(rows.load_keys(Address{} + offset), minus_first), shift);
    };
    const Value first_row = normalised(0);
    const Value prefixes = tags == rows.lanes()
                               ? first_row
                               : ops.permute(first_row, normalised(row_bytes), top_halves);
    program.store(ops.add(ops.bit_and(prefixes, prefix_masks), ops.bit_and(indices, index_masks)),
                  {kOutputReg}, program.vector_bytes);
    program.assign(indices, ops.add(indices, program.broadcast(uint64_t{tags} * 0x100000001)));
    advance(program, kDataReg, tags * rows.item_bytes());
    advance(program, kOutputReg, program.vector_bytes);
  });
}

}  // namespace jitsort
