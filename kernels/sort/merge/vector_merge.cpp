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

enum : Reg {
  kFirst = kFirstFreeReg,
  kSecond,
  kFirstWindow,
  kSecondWindow,
  kTaken,
  kMore,
  kMergeSpare
};

constexpr size_t field_of_run(unsigned run, size_t field) {
  return offsetof(VectorMergeJob, runs) + run * sizeof(VectorMergeRun) + field;
}

constexpr int64_t padding_of_run(unsigned run) {
  return field_of_run(run, offsetof(VectorMergeRun, copy)) + kMostWindowBytes;
}

void find_window(VectorProgram& program, unsigned run, Reg next, Reg window) {
  load_field(program, kMergeSpare, field_of_run(run, offsetof(VectorMergeRun, to_copy)));
  set_address(program, window, kMergeSpare, next, 1);
  if (run == 0) {
    // Only this run's padding can be taken, since it wins ties.
    set_address(program, kMergeSpare, kContextReg, kNoReg, 1, padding_of_run(run));
    program.step({.op = Op::compare, .a = kMergeSpare, .b = window});
    program.step({Op::select, window, kMergeSpare, window});
  }
  load_field(program, kMergeSpare, field_of_run(run, offsetof(VectorMergeRun, last_window)));
  program.step({.op = Op::compare, .a = next, .b = kMergeSpare});
  program.step({Op::select, window, next, window});
}

void schedule_vector_merge(ItemOps& item_ops, const BitonicPlan& plan) {
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const unsigned bytes = program.vector_bytes;
  const unsigned lanes = item_ops.lanes();
  const Pattern mirror = item_ops.pattern([&](unsigned lane) { return lanes - 1 - lane; });

  program.note("pad the copies");
  const Value last_key = item_ops.decode(item_ops.padding().key);
  for (unsigned run = 0; run < 2; ++run) {
    for (unsigned r = 0; r < plan.vectors; ++r)
      program.store(last_key, Address{kContextReg} + padding_of_run(run) + r * bytes, bytes);
    load_field(program, run == 0 ? kFirst : kSecond,
               field_of_run(run, offsetof(VectorMergeRun, start)));
  }
  repeat_count_times(program, [&] {
    program.note("take each window from its run, or else from the copy");
    find_window(program, 0, kFirst, kFirstWindow);
    find_window(program, 1, kSecond, kSecondWindow);
    // Where the windows lie is known too late for the hardware to fetch them in time.
    constexpr int64_t kAhead = 1024;
    for (int64_t line = 0; line < int64_t{plan.vectors} * bytes; line += 64) {
      for (const Reg stream : {Reg{kFirst}, Reg{kSecond}, kDataReg})
        program.step({.op = Op::prefetch, .a = stream, .value = kAhead + line});
    }
    program.note("keep the earlier key of each lane, and count those from the second run");
    std::vector<ItemVector> window;
    for (unsigned r = 0; r < plan.vectors; ++r) {
      const ItemVector first = item_ops.load(Address{kFirstWindow} + r * bytes);
      const ItemVector second = item_ops.permute(
          item_ops.load(Address{kSecondWindow} + (plan.vectors - 1 - r) * bytes), {}, mirror);
      const Value takes_second = item_ops.sorts_after(first.key, second.key);
      window.push_back({ops.has_min_max() ? item_ops.exchange_keys(first.key, second.key).first
                                          : ops.select(takes_second, second.key, first.key)});
      ops.count_lanes(takes_second, r == 0 ? kTaken : kMore, kMergeSpare);
      if (r != 0) set_address(program, kTaken, kTaken, kMore, 1);
    }
    set_address(program, kSecond, kSecond, kTaken, program.lane_bytes);
    // There is no subtraction, but the window's length less the count is the count's complement.
    program.step({.op = Op::constant, .dst = kMergeSpare, .value = -1});
    program.step({.op = Op::bit_xor, .dst = kTaken, .a = kMergeSpare});
    set_address(program, kFirst, kFirst, kTaken, program.lane_bytes,
                plan.vectors * bytes + program.lane_bytes);

    window = run_bitonic_plan(item_ops, plan, window);
    program.note("store");
    load_field(program, kMergeSpare, offsetof(VectorMergeJob, last_out));
    program.step({.op = Op::compare, .a = kCountReg, .value = 1});
    program.step({Op::select, kMergeSpare, kDataReg, kMergeSpare, 8, Condition::not_equal});
    for (unsigned r = 0; r < plan.vectors; ++r)
      item_ops.store(window[r], Address{kMergeSpare} + r * bytes);
    advance(program, kDataReg, int64_t{plan.vectors} * bytes);
  });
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
