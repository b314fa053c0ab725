#include "kernels/sort/merge/vector_merge.hpp"

#include <bit>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"
#include "kernels/sort/bitonic/run_plan.hpp"

namespace jitsort {
namespace {

constexpr std::array kVectorMergeFields{number_field('r', offsetof(VectorMerge, vectors))};

BitonicPlan window_plan(const KernelSpec& spec) {
  return plan_bitonic_clean(spec.lanes(), spec.as<VectorMerge>().vectors);
}

void schedule_vector_merge(ItemOps& item_ops, const BitonicPlan& plan) {
  enum : Reg { kFirst = kFirstFreeReg, kSecond, kTaken, kMore, kSpare };
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const unsigned bytes = program.vector_bytes;
  const unsigned lanes = item_ops.lanes();
  const Pattern mirror = item_ops.pattern([&](unsigned lane) { return lanes - 1 - lane; });

  load_field(program, kFirst, offsetof(VectorMergeJob, first));
  load_field(program, kSecond, offsetof(VectorMergeJob, second));
  repeat_count_times(program, [&] {
    program.note("keep the earlier key of each lane, and count those from the second run");
    std::vector<ItemVector> window;
    for (unsigned r = 0; r < plan.vectors; ++r) {
      const ItemVector first = item_ops.load(Address{kFirst} + r * bytes);
      const ItemVector second = item_ops.permute(
          item_ops.load(Address{kSecond} + (plan.vectors - 1 - r) * bytes), {}, mirror);
      const Value takes_second = item_ops.sorts_after(first.key, second.key);
      window.push_back({ops.has_min_max() ? item_ops.exchange_keys(first.key, second.key).first
                                          : ops.select(takes_second, second.key, first.key)});
      ops.count_lanes(takes_second, r == 0 ? kTaken : kMore, kSpare);
      if (r != 0) set_address(program, kTaken, kTaken, kMore, 1);
    }
    set_address(program, kSecond, kSecond, kTaken, program.lane_bytes);
    // There is no subtraction, but the window's length less the count is the count's complement.
    program.step({.op = Op::constant, .dst = kSpare, .value = -1});
    program.step({.op = Op::bit_xor, .dst = kTaken, .a = kSpare});
    set_address(program, kFirst, kFirst, kTaken, program.lane_bytes,
                plan.vectors * bytes + program.lane_bytes);

    window = run_bitonic_plan(item_ops, plan, window);
    program.note("store");
    for (unsigned r = 0; r < plan.vectors; ++r) item_ops.store(window[r], Address{} + r * bytes);
    advance(program, kDataReg, int64_t{plan.vectors} * bytes);
  });
  store_field(program, kFirst, offsetof(VectorMergeJob, first));
  store_field(program, kSecond, offsetof(VectorMergeJob, second));
}

const char* refuse_vector_merge(const KernelSpec& spec) {
  const unsigned vectors = spec.as<VectorMerge>().vectors;
  if (is_pair(spec.item)) return "this family merges plain keys";
  return vectors > kMostMergedVectors || !std::has_single_bit(vectors)
             ? "a window is r1, r2, r4 or r8"
             : nullptr;
}

}  // namespace

constinit const Family VectorMerge::kFamily{
    .name = "vector-merge",
    .summary = "merges two sorted runs, r vectors at a time",
    .is_part = true,
    .has_vectors = true,
    .fields = kVectorMergeFields,
    .refusal = refuse_vector_merge,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          const BitonicPlan plan = window_plan(spec);
          const auto schedule = [&](ItemOps& item_ops) { schedule_vector_merge(item_ops, plan); };
          return generate_vector_code(spec, with_listing, schedule, plan.vectors);
        },
    .network = [](const KernelSpec& spec) { return network_of(window_plan(spec)); },
};

}  // namespace jitsort
