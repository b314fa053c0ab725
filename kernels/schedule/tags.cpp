#include "kernels/schedule/tags.hpp"

#include "kernels/schedule/loops.hpp"

namespace jitsort {
namespace {

constexpr Reg kOutputReg = kNextIndexReg + 1;

}  // namespace

void schedule_key_range(RowOps& rows) {
  VectorProgram& program = rows.program;
  const unsigned bytes = program.vector_bytes;
  Value first = rows.load_keys({});
  Value last = rows.load_keys({});
  for_each_window(program, rows.item_bytes(), rows.lanes(), rows.lanes(), [&] {
    program.note("copy a row, and widen the range by its keys");
    load_field(program, kOutputReg, offsetof(TagJob, copy));
    set_address(program, kOutputReg, kOutputReg, kWindowIndexReg, rows.item_bytes());
    for (unsigned offset = 0; offset < rows.lanes() * rows.item_bytes(); offset += bytes) {
      program.store(program.load(Address{kWindowReg} + offset, bytes), Address{kOutputReg} + offset,
                    bytes);
    }
    const Value keys = rows.load_keys({kWindowReg});
    program.assign(first, rows.exchange_keys(first, keys).first);
    program.assign(last, rows.exchange_keys(last, keys).second);
  });
  program.note("reduce across the lanes");
  first = rows.reduce(first, [&](Value a, Value b) { return rows.exchange_keys(a, b).first; });
  last = rows.reduce(last, [&](Value a, Value b) { return rows.exchange_keys(a, b).second; });
  program.store(first, Address{kContextReg} + offsetof(TagJob, first_word), 8);
  program.store(last, Address{kContextReg} + offsetof(TagJob, last_word), 8);
}

void schedule_make_tags(RowOps& rows) {
  VectorProgram& program = rows.program;
  VectorOps& ops = rows.ops;
  const unsigned lanes = rows.lanes();
  const int row_bytes = static_cast<int>(lanes * rows.item_bytes());
  const Pattern top_halves =
      Pattern::make(2 * lanes, 4, [](unsigned half) { return 2 * half + 1; });
  const Value first_indices = program.constant_of(2 * lanes, 4, [](unsigned half) { return half; });

  load_field(program, kOutputReg, offsetof(TagJob, tags));
  const Value minus_first = rows.broadcast_field(offsetof(TagJob, minus_first));
  const Value shift = rows.broadcast_field(offsetof(TagJob, shift));
  const Value prefix_masks = rows.broadcast_field(offsetof(TagJob, prefix_masks));
  const Value indices = program.load(program.address_of(first_indices), program.vector_bytes);
  repeat_count_times(program, [&] {
    program.note("tag two rows");
    const auto normalised = [&](int offset) {
      return ops.shift_left(ops.add(rows.load_keys(Address{} + offset), minus_first), shift);
    };
    const Value first_row = normalised(0);
    const Value prefixes = ops.permute(first_row, normalised(row_bytes), top_halves);
    program.store(ops.add(ops.bit_and(prefixes, prefix_masks), indices), {kOutputReg},
                  program.vector_bytes);
    program.assign(indices, ops.add(indices, program.broadcast(uint64_t{2} * lanes * 0x100000001)));
    advance(program, kDataReg, 2 * row_bytes);
    advance(program, kOutputReg, program.vector_bytes);
  });
}

}  // namespace jitsort
