#include "kernels/schedule/census.hpp"

#include "kernels/schedule/loops.hpp"

namespace jitsort {

void schedule_census(RowOps& rows) {
  VectorProgram& program = rows.program;
  VectorOps& ops = rows.ops;
  std::array<Value, kCensusKeys> keys{};
  std::array<Value, kCensusKeys> counts{};
  for (size_t i = 0; i < kCensusKeys; ++i) {
    keys[i] = rows.broadcast_field(offsetof(CensusJob, keys) + 8 * i);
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
    const Value sum = rows.reduce(counts[i], [&](Value a, Value b) { return ops.add(a, b); });
    program.store(sum, Address{kContextReg} + int64_t(offsetof(CensusJob, counts) + 8 * i), 8);
  }
}

}  // namespace jitsort
