#include "kernels/sort/quicksort/census.hpp"

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

void schedule_census(ItemOps& item_ops) {
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  std::array<Value, kCensusKeys> keys{};
  std::array<Value, kCensusKeys> counts{};
  for (size_t i = 0; i < kCensusKeys; ++i) {
    keys[i] = item_ops.broadcast_field(offsetof(CensusJob, keys) + 8 * i);
    counts[i] = ops.bit_xor(keys[i], keys[i]);
  }
  repeat_count_times(program, [&] {
    program.note("compare a vector with each key");
    const Value words = program.load({}, program.vector_bytes);
    for (size_t i = 0; i < kCensusKeys; ++i) {
      program.assign(counts[i],
                     ops.add_where(ops.equal(words, keys[i]), counts[i], program.broadcast(1)));
    }
    advance(program, kDataReg, program.vector_bytes);
  });
  program.note("sum across the lanes");
  for (size_t i = 0; i < kCensusKeys; ++i) {
    const Value sum = item_ops.reduce(counts[i], [&](Value a, Value b) { return ops.add(a, b); });
    program.store(sum, Address{kContextReg} + int64_t(offsetof(CensusJob, counts) + 8 * i), 8);
  }
}

}  // namespace

constinit const Family Census::kFamily =
    vector_part_family<schedule_census>("census", "counts the copies of four keys");

}  // namespace jitsort
