// Every candidate, not only the winners, against the reference.
#include <gtest/gtest.h>

#include <set>
#include <unordered_set>

#include "kernels/drivers/introsort.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families.hpp"
#include "kernels/store.hpp"
#include "tests/support/every_kernel.hpp"
#include "tests/support/reference.hpp"

namespace jitsort::test {
namespace {

// Both ends of the range, and one size between them that differs from seed to seed.
std::set<size_t> sizes_to_try(SizeRange sizes, uint64_t seed) {
  const size_t largest = std::min<size_t>(sizes.max, 9001);
  return {sizes.min, sizes.min + seed * 2654435761 % (largest - sizes.min + 1), largest};
}

class EveryType : public testing::TestWithParam<int> {
 protected:
  [[nodiscard]] static Item item() { return Item(GetParam()); }

  static void expect_all_sort(std::span<const KernelSpec> specs, KernelStore& store,
                              const std::set<size_t>& sizes, uint64_t seed) {
    store.build(specs);
    for (const size_t n : sizes) {
      for (int keys = 0; keys < kKeysCount; ++keys) {
        const Case input(GetParam(), specs[0].direction == Direction::descending, n, Keys(keys),
                         seed);
        for (size_t i = 0; i < specs.size(); ++i) {
          // The hundreds of sample sorts differ only in their parts, so they share out the inputs.
          const bool is_sample_sort = specs[i].oversampling != 0;
          if (is_sample_sort && specs.size() > 10 && (i + n + keys) % 6 != 0) continue;
          const Kernel& kernel = store.at(specs[i]);
          ASSERT_TRUE(input.is_sorted_by([&](void* data, size_t size) {
            EXPECT_EQ(kernel.sort(data, size), 0);
          })) << specs[i].name();
        }
      }
    }
  }
};

TEST_P(EveryType, EveryCandidateSorts) {
  for (const Direction direction : {Direction::ascending, Direction::descending}) {
    KernelStore store;
    std::unordered_set<KernelSpec, KernelSpecHash> seen;
    for (const Isa level : runnable_levels()) {
      for (const SizeRange slot : all_slots(Operation::sort)) {
        auto specs = candidates_for({item(), direction}, slot, level, TuningEffort::thorough);
        std::erase_if(specs, [&](const KernelSpec& spec) { return !seen.insert(spec).second; });

        const uint64_t seed = seen.size();
        // Kernels for one range of sizes share their inputs.
        while (!specs.empty()) {
          const SizeRange sizes = specs.back().sizes;
          const auto group =
              std::partition(specs.begin(), specs.end(),
                             [&](const KernelSpec& spec) { return spec.sizes != sizes; });
          ASSERT_NO_FATAL_FAILURE(
              expect_all_sort({group, specs.end()}, store, sizes_to_try(sizes, seed), seed));
          specs.erase(group, specs.end());
        }
      }
    }
    EXPECT_GT(store.placed().size(), 300);
  }
}

// A name can ask for more than the tuner lists.
TEST_P(EveryType, KernelsWithRandomParametersSort) {
  std::mt19937_64 random(GetParam());
  const std::vector<Isa> levels = runnable_levels();
  for (size_t family = 0; family < families().size(); ++family) {
    const FamilyTraits& traits = *families()[family];
    if (traits.operation != Operation::sort) continue;
    KernelStore store;
    int built = 0;
    for (int tries = 0; tries < 20000 && built < 12; ++tries) {
      const auto pick = [&](Parameter parameter, uint64_t value) {
        return static_cast<uint16_t>((traits.parameters & parameter) != 0 ? value : 0);
      };
      const size_t smallest = 2 + random() % (size_t{4} << random() % 9);
      const KernelSpec spec{
          item(),
          Direction(random() % 2),
          {smallest, smallest + (random() % 2) * (random() % (2U << random() % 9))},
          levels[random() % levels.size()],
          Family(family),
          NetworkKind(pick(kNetwork, random() % 5)),
          Swap(pick(kSwap, random() % 9)),
          pick(kVectorBits, 128 << random() % 3),
          pick(kRows, random() % 34),
          pick(kOversampling, random() % 7),
          pick(kBlock, random() % 7),
          pick(kBaseLimit, random() % 600),
          pick(kToMemory, random() % 2)};
      if (refusal(spec) != nullptr) continue;
      ++built;
      ASSERT_NO_FATAL_FAILURE(
          expect_all_sort({&spec, 1}, store, sizes_to_try(spec.sizes, tries), tries));
    }
    const bool is_listed = std::ranges::any_of(levels, [&](Isa level) {
      return std::ranges::count(every_candidate(item(), Direction::ascending, level),
                                Family(family), &KernelSpec::family) != 0;
    });
    EXPECT_TRUE(built > 0 || !is_listed) << traits.name;
  }
}

// Keys that the samples miss turn up early, late or in the scalar tail, or overfill the census.
TEST_P(EveryType, FewKeysSort) {
  for (const Isa level : runnable_levels()) {
    const KernelSpec spec =
        estimate_kernel(item(), Direction(GetParam() % 2), {1025, kUnbounded}, level);
    KernelStore store;
    store.build({&spec, 1});
    for (uint64_t seed = 0; seed < 40; ++seed) {
      ASSERT_TRUE(
          Case(GetParam(), GetParam() % 2 == 1, 1025 + 13 * seed * seed, Keys::few_distinct, seed)
              .is_sorted_by([&](void* data, size_t n) { store.at(spec).sort(data, n); }))
          << spec.name();
    }
  }
}

TEST_P(EveryType, TheLastResortSorts) {
  for (const Direction direction : {Direction::ascending, Direction::descending}) {
    for (const size_t n : {0, 1, 2, 16, 17, 1000}) {
      for (int keys = 0; keys < kKeysCount; ++keys) {
        EXPECT_TRUE(Case(GetParam(), direction == Direction::descending, n, Keys(keys), 1)
                        .is_sorted_by([&](void* data, size_t size) {
                          last_resort_kernel(item(), direction).sort(data, size);
                        }));
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, EveryType, testing::Range(0, int{kItems.size()}),
                         [](const auto& type) { return std::string(kItems[type.param].name); });

}  // namespace
}  // namespace jitsort::test
