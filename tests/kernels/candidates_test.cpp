// Every candidate, not only the winners, against the reference.
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <unordered_set>

#include "kernels/catalog/catalog.hpp"
#include "kernels/catalog/store.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/tall/tall.hpp"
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
          const bool is_sample_sort = specs[i].family->name.ends_with("rss");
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
      for (const SizeRange slot : all_slots(Sort::kOperation)) {
        auto specs =
            candidates_for(sort_slot(item(), direction, slot), level, TuningEffort::thorough);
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

// A little past the values that a field can have.
size_t bound_of(const Field& field) {
  if (!field.flag.empty()) return 2;
  if (field.name_of != nullptr) return field.name_of(0) == std::string("Best") ? 5 : 9;
  return std::map<char, size_t>{{'r', 34}, {'o', 7}, {'b', 7}, {'t', 600}, {'m', 2}}.at(
      field.letter);
}

// A name can ask for more than the tuner lists.
TEST_P(EveryType, KernelsWithRandomParametersSort) {
  std::mt19937_64 random(GetParam());
  const std::vector<Isa> levels = runnable_levels();
  for (const Family* family : Sort::kOperation.families) {
    if (family->is_part) continue;
    KernelStore store;
    int built = 0;
    for (int tries = 0; tries < 20000 && built < 12; ++tries) {
      Parameters parameters;
      for (const Field& field : family->fields)
        parameters.values[field.index] = static_cast<uint16_t>(random() % bound_of(field));
      const size_t smallest = 2 + random() % (size_t{4} << random() % 9);
      const SizeRange sizes{smallest,
                            smallest + (random() % 2) * (random() % (2U << random() % 9))};
      const KernelSpec spec =
          KernelSpec{sort_slot(item(), Direction(random() % 2), sizes),
                     levels[random() % levels.size()], static_cast<uint16_t>(128 << random() % 3)}
              .with(*family, parameters);
      if (refusal(spec) != nullptr) continue;
      ++built;
      ASSERT_NO_FATAL_FAILURE(
          expect_all_sort({&spec, 1}, store, sizes_to_try(spec.sizes, tries), tries));
    }
    const bool is_listed = std::ranges::any_of(levels, [&](Isa level) {
      return std::ranges::count(every_candidate(item(), Direction::ascending, level), family,
                                &KernelSpec::family) != 0;
    });
    EXPECT_TRUE(built > 0 || !is_listed) << family->name;
  }
}

// Keys that the samples miss turn up early, late or in the scalar tail, or overfill the census.
TEST_P(EveryType, FewKeysSort) {
  for (const Isa level : runnable_levels()) {
    const KernelSpec spec =
        estimate_sort(sort_slot(item(), Direction(GetParam() % 2), {1025, kUnbounded}), level);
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

// Each matrix shape, full, with one key in its last vector, and with the most padding.
TEST(TallSort, SortsEveryShape) {
  for (const Isa level : runnable_levels()) {
    for (const Item item : {Item::u32, Item::f32, Item::i64}) {
      const Direction direction = item == Item::i64 ? Direction::descending : Direction::ascending;
      const KernelSpec spec =
          spec_of(sort_slot(item, direction, {2, max_blocks_items(item)}), level, Tall{});
      if (refusal(spec) != nullptr) continue;
      KernelStore store;
      store.build({&spec, 1});
      for (size_t least = 2, full = 0; least <= spec.sizes.max; least = full + 1) {
        full = TallShape((least - 1) / spec.lanes() + 1).rows() * spec.lanes();
        for (const size_t n : {least, full - spec.lanes() + 1, full}) {
          ASSERT_TRUE(
              Case(int(item), item == Item::i64, n, n % 2 == 0 ? Keys::random : Keys::one_last, 1)
                  .is_sorted_by([&](void* data, size_t) { store.at(spec).sort(data, n); }))
              << spec.name();
        }
      }
    }
  }
}

TEST(Quicksort, EndsInTheKernelsThatServeShortSizes) {
  static size_t items_seen = 0;
  const Kernel spy{.entry = [](void* data, size_t n, void*) {
    items_seen += n;
    std::sort(static_cast<int32_t*>(data), static_cast<int32_t*>(data) + n, std::greater{});
    return 0;
  }};
  const auto serve_short_sizes = [](const Kernel* kernel) {
    for (size_t n = 2; n <= kMaxTabledSize; ++n)
      served_for<Sort>.cell(Item::i32, Direction::descending, n) = kernel;
  };
  const KernelSpec spec = parse_kernel_name("sort.i32.desc.2-up.portable.introsort.t256");
  KernelStore store;
  store.build({&spec, 1});
  serve_short_sizes(&spy);
  for (const size_t n : {kMaxTabledSize, size_t{5000}}) {
    EXPECT_TRUE(Case(JITSORT_I32, true, n, Keys::random, 1).is_sorted_by([&](void* data, size_t) {
      items_seen = 0;
      store.at(spec).sort(data, n);
      EXPECT_NEAR(items_seen, n > kMaxTabledSize ? n : 0, 5);
    }));
  }
  serve_short_sizes(nullptr);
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

INSTANTIATE_TEST_SUITE_P(Kernels, EveryType, testing::ValuesIn(types_with_kernels()),
                         [](const auto& type) { return std::string(kItems[type.param].name); });

}  // namespace
}  // namespace jitsort::test
