#include "kernels/sort/quicksort/partition.hpp"

#include <bit>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {

unsigned most_partitioned_lanes(Isa isa) {
  // 16-bit keys are compressed as 32-bit lanes.
  return traits_of(isa).compresses ? traits_of(isa).vector_bytes / 4 : kMaxTabledLanes;
}

void schedule_partition(ItemOps& item_ops, unsigned unroll, bool compress_to_memory,
                        GoesRight which) {
  enum : Reg {
    kUnreadEnd = kFirstFreeReg,
    kLeftEnd,
    kRoom,  // in lanes, from the left end to the right items
    kSource,
    kSpare,
    kNextSource,
    kPrefetch
  };
  VectorProgram& program = item_ops.program;
  const unsigned bytes = program.vector_bytes;
  const int64_t block = int64_t{unroll} * bytes;
  const auto load_pivots = [&] {
    return item_ops.key_in_each_lane(item_ops.broadcast_field(offsetof(PartitionJob, pivot)));
  };
  Value pivots = kNoValue;
  const auto deal = [&](Value items, unsigned dealt_since_room_was_set) {
    program.note("deal out a vector");
    const Address right =
        Address{kLeftEnd, kRoom} + -int64_t{bytes} * (dealt_since_room_was_set + 1);
    const Value keys = item_ops.key_in_each_lane(items);
    const Value goes_right = which == GoesRight::after_pivot ? item_ops.sorts_after(keys, pivots)
                                                             : item_ops.ops.equal(keys, pivots);
    item_ops.ops.store_partitioned(
        items, goes_right,
        {kLeftEnd, right, kSource, kSpare, compress_to_memory, item_ops.carries_payload()});
  };

  load_field(program, kLeftEnd, offsetof(PartitionJob, left_end));
  load_field(program, kRoom, offsetof(PartitionJob, aside_vectors));
  set_address(program, kRoom, kRoom, kCountReg, unroll);
  program.step({.op = Op::shift_left, .dst = kRoom, .value = std::countr_zero(program.lanes())});
  load_field(program, kUnreadEnd, offsetof(PartitionJob, right_start));
  advance(program, kUnreadEnd, -2 * block);
  set_address(program, kNextSource, kUnreadEnd, kNoReg, 1);

  const int64_t blocks_done = program.scalar.new_label();
  program.step({.op = Op::compare, .a = kCountReg});
  program.step({.op = Op::jump_unless, .condition = Condition::not_equal, .value = blocks_done});
  pivots = load_pivots();
  repeat_count_times(program, [&] {
    // Choosing a block ahead keeps its loads from waiting for this block's comparisons.
    program.note("take the next block from the left if that side has less than two blocks of room");
    set_address(program, kSource, kNextSource, kNoReg, 1);
    set_address(program, kSpare, kLeftEnd, kNoReg, 1, 2 * block);
    program.step({.op = Op::compare, .a = kDataReg, .b = kSpare});
    set_address(program, kSpare, kUnreadEnd, kNoReg, 1, -block);
    program.step({Op::select, kNextSource, kDataReg, kSpare});
    program.step({Op::select, kSpare, kUnreadEnd, kSpare});
    set_address(program, kUnreadEnd, kSpare, kNoReg, 1);
    set_address(program, kSpare, kDataReg, kNoReg, 1, block);
    program.step({Op::select, kDataReg, kSpare, kDataReg});
    // The hardware does not foresee reads that hop between two ends.
    constexpr int64_t kAhead = 2048;
    set_address(program, kSpare, kNextSource, kNoReg, 1, -kAhead);
    set_address(program, kPrefetch, kNextSource, kNoReg, 1, kAhead);
    program.step({Op::select, kSpare, kPrefetch, kSpare});
    for (int64_t line = 0; line < block; line += 64)
      program.step({.op = Op::prefetch, .a = kSpare, .value = line});
    std::vector<Value> vectors(unroll);
    for (unsigned i = 0; i < unroll; ++i)
      vectors[i] = program.load(Address{kSource} + i * bytes, bytes);
    for (unsigned i = 0; i < unroll; ++i) deal(vectors[i], i);
    advance(program, kRoom, -int64_t{unroll} * program.lanes());
  });

  program.step({.op = Op::label, .value = blocks_done});
  pivots = load_pivots();
  load_field(program, kDataReg, offsetof(PartitionJob, aside));
  load_field(program, kCountReg, offsetof(PartitionJob, aside_vectors));
  repeat_count_times(program, [&] {
    program.note("take a vector that was moved aside");
    deal(program.load({}, bytes), 0);
    advance(program, kRoom, -int64_t{program.lanes()});
    advance(program, kDataReg, bytes);
  });
  store_field(program, kLeftEnd, offsetof(PartitionJob, left_end));
}

}  // namespace jitsort
