#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/bitonic/ragged_vectors.hpp"
#include "kernels/sort/bitonic/run_plan.hpp"

namespace jitsort {
namespace {

void leave_if_any(ItemOps& item_ops, Value mask, const char* what) {
  VectorProgram& program = item_ops.program;
  const int64_t none = program.scalar.new_label();
  program.note("another kernel takes an array with any ", what);
  item_ops.ops.test_any(mask);
  program.step({.op = Op::jump_unless, .condition = Condition::not_equal, .value = none});
  program.step({.op = Op::leave_to_part});
  program.step({.op = Op::label, .value = none});
}

}  // namespace

void schedule_bitonic_sort(ItemOps& item_ops, const BitonicPlan& plan, SizeRange sizes) {
  RaggedVectors ragged(item_ops, sizes);
  std::vector<ItemVector> loaded = ragged.load_all();
  if (item_ops.compares_as_float()) {
    leave_if_any(item_ops, item_ops.find_special_floats(loaded), "NaN, -0.0 or subnormal");
  } else if (item_ops.carries_payload() && !sizes.is_exact()) {
    // Where the padding's place depends on n, nothing keeps it behind a pair with an equal key.
    leave_if_any(item_ops, item_ops.find_last_keys(loaded), "key that ties with padding");
  }
  ragged.pad(loaded);

  std::vector<LaneMask> padded_lanes;
  if (item_ops.carries_payload() && sizes.is_exact()) {
    padded_lanes.resize(ragged.end() - 1, 0);
    padded_lanes.push_back(ragged.repeated_lanes());
    padded_lanes.resize(plan.vectors, all_lanes(item_ops.lanes()));
  }
  ragged.store_all(run_bitonic_plan(item_ops, plan, loaded, padded_lanes));
}

}  // namespace jitsort
