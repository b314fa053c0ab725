// These run no kernel, so they cover the levels that this CPU lacks too.
#include "kernels/starter/starter_set.hpp"

#include <gtest/gtest.h>

#include <set>

#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/generate.hpp"
#include "tests/support/every_kernel.hpp"

namespace jitsort::test {
namespace {

void expect_built_from(const Kernel& kernel, const KernelSpec& spec,
                       std::set<const Kernel*>& seen) {
  if (!seen.insert(&kernel).second) return;
  ASSERT_EQ(refusal(spec), nullptr) << spec.name();
  const Kernel bound = bind_kernel(spec);
  EXPECT_TRUE(kernel.parameters == bound.parameters && kernel.lanes == bound.lanes &&
              kernel.alignment == bound.alignment && kernel.ordinals.flip == bound.ordinals.flip)
      << spec.name();
  if (const std::optional<MachineCode> code = generate_code(spec)) {
    const auto* const bytes = reinterpret_cast<const uint8_t*>(kernel.entry);
    EXPECT_TRUE(std::vector(bytes, bytes + kernel.code_bytes) == code->bytes) << spec.name();
    EXPECT_EQ(reinterpret_cast<uintptr_t>(bytes) % MachineCode::kAlignment, 0) << spec.name();
  } else {
    EXPECT_EQ(kernel.entry, bound.entry) << spec.name();
  }
  const Parts parts = parts_of(spec);
  for (size_t i = 0; i < parts.size(); ++i) {
    ASSERT_EQ(kernel.parts[i] != nullptr, parts[i].has_value()) << spec.name();
    if (parts[i]) expect_built_from(*kernel.parts[i], *parts[i], seen);
  }
}

TEST(StarterSet, ServesEverySlotWithTheCodeThatTheGeneratorWritesNow) {
  std::set<const Kernel*> seen;
  for (const IsaTraits& level : kIsas) {
    if (!includes(backend::highest_isa(), level.id)) continue;
    for (size_t index = 0; index < kProblemCount; ++index) {
      const Problem problem = problem_at(index);
      if (problem.operation->builds_on != nullptr) continue;
      for (const Slot& slot : every_slot(*problem.operation, problem.item, problem.direction)) {
        const std::optional<Starter> starter = find_starter(slot, level.id);
        ASSERT_TRUE(starter) << slot.name_prefix() << slot.sizes.name();
        const KernelSpec& spec = starter->spec;
        ASSERT_TRUE(spec.problem() == problem && spec.sizes.covers(slot.sizes) &&
                    includes(level.id, spec.isa))
            << spec.name();
        if (has_vectors(level.id) && slot.sizes.min > 32) {
          ASSERT_EQ(spec.isa, level.id) << spec.name();
        }
        expect_built_from(*starter->kernel, spec, seen);
      }
    }
  }
  EXPECT_GT(seen.size(), 1000);
}

TEST(StarterSet, ServesColumnsOfPlainKeysInLanesUnderANameThatCanBeForced) {
  std::set<const Kernel*> seen;
  for (const Operation* operation : {&SortColumns::kOperation, &SelectColumns::kOperation}) {
    for (const Item item : {Item::u16, Item::bf16, Item::f32, Item::i64, Item::kv32}) {
      for (const Slot& slot : every_slot(*operation, item, Direction::descending)) {
        const std::optional<Starter> starter = find_starter(slot, backend::highest_isa());
        ASSERT_TRUE(starter && parse_kernel_name(starter->spec.name()) == starter->spec);
        EXPECT_EQ(starter->kernel->lanes != 0, !is_pair(item)) << starter->spec.name();
        if (!operation->has_ranks && !is_pair(item))
          expect_built_from(*starter->kernel, starter->spec, seen);
      }
    }
  }
}

TEST(StarterSet, GradedSlotsAreNumberedInOrder) {
  for (size_t index = 2; const SizeRange sizes : all_slots(Sort::kOperation)) {
    EXPECT_EQ(sort_slot_index(sizes.min), index);
    EXPECT_EQ(sort_slot_index(sizes.max), index++);
  }
}

}  // namespace
}  // namespace jitsort::test
