#include "kernels/stable/shortcuts/collect_key.hpp"

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"
#include "kernels/stable/argsort.hpp"

namespace jitsort {
namespace {

void schedule_collect_key(ItemOps& item_ops) {
  enum : Reg { kEnd = kFirstFreeReg, kSpare, kOtherSpare };
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const unsigned lanes = item_ops.lanes();
  const unsigned bytes = program.vector_bytes;
  const Address discarded = Address{kContextReg} + offsetof(CollectJob, discarded);

  load_field(program, kEnd, offsetof(CollectJob, end));
  const Value key = item_ops.broadcast_field(offsetof(CollectJob, key));
  const Value first_indices =
      program.constant_of(lanes, program.lane_bytes, [](unsigned lane) { return lane; });
  const Value step_indices = program.load(program.address_of(first_indices), bytes);
  repeat_count_times(program, [&] {
    Value indices = step_indices;
    for (unsigned vector = 0; vector < kKeysPerCollectStep / lanes; ++vector) {
      program.note("keep the indices of a vector's copies of the key");
      const Value keys = program.load(Address{} + vector * bytes, bytes);
      const Value differs = ops.either(ops.greater(keys, key, true), ops.greater(key, keys, true));
      ops.store_partitioned(indices, differs, {kEnd, discarded, kSpare, kOtherSpare, false, false});
      indices = ops.add(indices, program.broadcast(lanes));
    }
    program.assign(step_indices, indices);
    advance(program, kDataReg, kKeysPerCollectStep * program.lane_bytes);
  });
  store_field(program, kEnd, offsetof(CollectJob, end));
}

}  // namespace

constinit const Family CollectKey::kFamily = vector_part_family<schedule_collect_key>(
    "collect-key", "lists the indices of the copies of one key", refuse_unless_plain_words);

}  // namespace jitsort
