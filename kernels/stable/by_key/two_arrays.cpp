#include "kernels/stable/by_key/two_arrays.hpp"

#include "kernels/model/operation.hpp"
#include "kernels/sort/bitonic/ragged_vectors.hpp"
#include "kernels/sort/bitonic/run_plan.hpp"
#include "kernels/stable/argsort.hpp"
#include "kernels/stable/by_key/by_key.hpp"

namespace jitsort {
namespace {

void schedule_bitonic_by_key(ItemOps& item_ops, const BitonicPlan& plan, SizeRange sizes,
                             bool has_floats) {
  constexpr Reg kValuesReg = kFirstFreeReg + 1;
  VectorProgram& program = item_ops.program;
  const int64_t end = program.scalar.new_label();
  const auto give_up_if_any = [&](Value mask, const char* what) {
    program.note("give up on any ", what);
    item_ops.ops.test_any(mask);
    program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = end});
  };
  load_field(program, kValuesReg, offsetof(ByKeyJob, values));
  item_ops.carry_payload_at(kValuesReg);
  RaggedVectors ragged(item_ops, sizes);
  std::vector<ItemVector> items = ragged.load_all();
  if (has_floats) {
    std::vector<ItemVector> raw = items;
    for (ItemVector& vector : raw) vector.key = item_ops.decode(vector.key);
    give_up_if_any(item_ops.find_special_floats(raw), "NaN, -0.0 or subnormal");
  } else {
    give_up_if_any(item_ops.find_last_keys(items), "key that ties with padding");
  }
  ragged.pad(items);
  items = run_bitonic_plan(item_ops, plan, items);
  give_up_if_any(item_ops.find_ties(std::span(items).first(ragged.end())), "equal keys");
  ragged.store_all(items);
  program.step(
      {.op = Op::store, .dst = kCountReg, .a = kContextReg, .value = offsetof(ByKeyJob, is_done)});
  program.step({.op = Op::label, .value = end});
}

void propose_two_arrays(Candidates& candidates) {
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    constexpr size_t kMostVectors = 16;  // twice what the estimate takes
    if (vectors_filled(candidates.slot, bits) <= kMostVectors)
      candidates.add(shared_two_arrays(candidates.slot, isa, bits));
  });
}

}  // namespace

KernelSpec shared_two_arrays(const Slot& slot, Isa isa, unsigned vector_bits) {
  const auto vectors =
      static_cast<uint16_t>(cheapest_vector_count(vectors_filled(slot, vector_bits)));
  return shared_bitonic(slot, isa, vector_bits, vectors).with(TwoArrays{{vectors}});
}

constinit const Family TwoArrays::kFamily{
    .name = "two-arrays",
    .summary = "as bitonic, on an array of distinct keys and one of values",
    .has_vectors = true,
    .fields = {&kBitonicVectorsField, 1},
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_unless_plain_words(spec);
          return cause != nullptr ? cause : refuse_bitonic(spec);
        },
    .propose = propose_two_arrays,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          const auto schedule = [&](ItemOps& item_ops) {
            schedule_bitonic_by_key(item_ops, bitonic_plan_of(spec), spec.sizes,
                                    layout_of(spec.item).kind == KeyKind::floating);
          };
          return generate_vector_code(spec, with_listing, schedule, spec.as<TwoArrays>().vectors);
        },
    .network = bitonic_network,
};

}  // namespace jitsort
