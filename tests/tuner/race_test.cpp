// The tuner's decisions, with kernels that advance a fake clock.
#include "tuner/race.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <deque>
#include <set>

#include "kernels/catalog/catalog.hpp"
#include "kernels/model/family.hpp"
#include "tests/support/every_kernel.hpp"
#include "tuner/tuner.hpp"

namespace jitsort {
namespace {

int64_t fake_now = 0;
int64_t fake_clock() { return fake_now; }

struct FakeKernel : Kernel {
  int64_t ns = 0;
  int64_t just_written_ns = 0;
  void* last_array = nullptr;
  void (*spoil)(uint32_t* keys, size_t n) = nullptr;
  size_t interrupted_call = 0;
  size_t calls = 0;
  std::set<uint32_t> first_keys{};
};

class Race : public testing::Test {
 protected:
  FakeKernel& enter(int64_t ns, size_t code_bytes = 100, bool is_shared = false) {
    FakeKernel& kernel = kernels_.emplace_back();
    kernel.ns = ns;
    kernel.entry = [](void* data, size_t n, void* context) {
      auto& self = *static_cast<FakeKernel*>(static_cast<Kernel*>(context));
      auto* const keys = static_cast<uint32_t*>(data);
      self.first_keys.insert(keys[0]);
      std::sort(keys, keys + n);
      if (self.spoil != nullptr) self.spoil(keys, n);
      // Arrays that are just written all lie in one place.
      const bool repeats = std::exchange(self.last_array, data) == data;
      const int64_t its_ns = repeats && self.just_written_ns != 0 ? self.just_written_ns : self.ns;
      fake_now += ++self.calls == self.interrupted_call ? 1'000'000 : its_ns;
      return 0;
    };
    contenders_.push_back({&kernel, code_bytes, is_shared});
    return kernel;
  }

  std::vector<size_t> ranking(TuningEffort effort = TuningEffort::quick,
                              Situation situation = Situation::at_rest) {
    jitsort::Race race(contenders_, sort_slot(Item::u32, Direction::ascending, {8, 8}), nullptr,
                       {effort, situation}, random_, fake_clock);
    for (bool goes_on = true; goes_on;) {
      const int64_t start = fake_now;
      goes_on = race.advance();
      longest_piece_ns = std::max(longest_piece_ns, fake_now - start);
    }
    standings = race.standings();
    std::vector<size_t> order;
    for (const Standing& standing : standings) order.push_back(standing.contender);
    return order;
  }

  std::vector<Standing> standings;
  int64_t longest_piece_ns = 0;

 private:
  std::deque<FakeKernel> kernels_;
  std::vector<Contender> contenders_;
  Random random_;
};

using testing::ElementsAre;

TEST_F(Race, GoesInPiecesOfOneTimingAtMost) {
  for (const int64_t ns : {120, 100, 110}) enter(ns);
  ranking();
  constexpr int64_t kArraysInARound = 256;
  EXPECT_EQ(longest_piece_ns, kArraysInARound * 120);
}

TEST_F(Race, RanksByTimePerSort) {
  for (const int64_t ns : {120, 100, 110}) enter(ns);
  EXPECT_THAT(ranking(), ElementsAre(1, 2, 0));
  EXPECT_EQ(standings[0].ns.at_rest, 100);
  EXPECT_EQ(standings[1].ns.at_rest, 110);
}

TEST_F(Race, ForBothSituationsTheKernelWhoseWorseLossIsLeastWins) {
  enter(100).just_written_ns = 900;
  enter(250).just_written_ns = 600;
  enter(400).just_written_ns = 500;
  EXPECT_EQ(ranking(TuningEffort::quick, Situation::at_rest).front(), 0);
  EXPECT_EQ(ranking(TuningEffort::quick, Situation::just_written).front(), 2);
  EXPECT_EQ(standings[0].ns.at_rest, 0);
  EXPECT_THAT(ranking(TuningEffort::quick, Situation::both), ElementsAre(1, 2, 0));
  EXPECT_EQ(standings[0].ns.reported(), 250);
}

TEST_F(Race, GivesANearTieToTheSmallerCode) {
  enter(1000, 500);
  enter(1015, 200);
  enter(1030, 10);
  EXPECT_THAT(ranking(), ElementsAre(1, 0, 2));
}

TEST_F(Race, PrefersASharedKernelThatIsNotMuchSlower) {
  enter(100);
  FakeKernel& shared = enter(110, 900, true);
  EXPECT_THAT(ranking(), ElementsAre(1, 0));
  shared.ns = 115;
  EXPECT_THAT(ranking(), ElementsAre(0, 1));
}

TEST_F(Race, NeverTimesAFastKernelThatIsWrong) {
  enter(100);
  FakeKernel& unsorted = enter(1);
  unsorted.spoil = [](uint32_t* keys, size_t n) { std::swap(keys[0], keys[n - 1]); };
  enter(1).spoil = [](uint32_t* keys, size_t) { keys[1] = keys[0]; };
  enter(1).spoil = [](uint32_t* keys, size_t n) { keys[n] = 0; };
  enter(1).spoil = [](uint32_t* keys, size_t) { keys[-1] = 0; };
  EXPECT_THAT(ranking(), ElementsAre(0));
  EXPECT_EQ(unsorted.calls, 1);
}

TEST_F(Race, OneInterruptDoesNotDecide) {
  enter(110);
  FakeKernel& fastest = enter(100);
  for (const size_t call : {10, 300, 600, 900, 1500}) {
    fastest.calls = 0;
    fastest.interrupted_call = call;
    EXPECT_THAT(ranking(), ElementsAre(1, 0)) << call;
  }
}

TEST_F(Race, DropsClearLosersEarly) {
  const FakeKernel& winner = enter(100);
  const FakeKernel& close = enter(105);
  const FakeKernel& slow = enter(200);
  const FakeKernel& hopeless = enter(1000);
  EXPECT_THAT(ranking(), ElementsAre(0, 1, 2, 3));
  EXPECT_EQ(close.calls, winner.calls);
  EXPECT_LT(slow.calls, winner.calls);
  EXPECT_LT(hopeless.calls, slow.calls);
}

TEST_F(Race, UsesFreshKeysEachRoundAndMoreOfThemWhenThorough) {
  FakeKernel& kernel = enter(100);
  enter(101);
  ranking();
  const size_t quick_calls = kernel.calls;
  EXPECT_EQ(kernel.first_keys.size(), quick_calls);
  ranking(TuningEffort::thorough);
  EXPECT_GT(kernel.calls, 5 * quick_calls);
}

TEST(Tuner, EstimatesWithoutReadingTheClock) {
  const KernelStore kept;
  Tuner tuner(kept, Isa::scalar, {}, []() -> int64_t { throw std::logic_error("timed"); });
  const Decision decision = tuner.estimate(sort_slot(Item::kv64, Direction::ascending, {8, 8}));
  EXPECT_EQ(decision.kernel.name(), "sort.kv64.asc.8.scalar.network.Best.4Cm");
  EXPECT_EQ(decision.ns, 0);
}

TEST(Tuner, ChoosesWhatTheClockFavoursAndMirrorsIt) {
  // Each reading is later than the last by less, so whichever runs last in a round looks fastest.
  fake_now = 0;
  static int64_t step = 0;
  step = 1'000'000'000'000'000;
  std::vector<std::pair<double, KernelSpec>> seen;
  const KernelStore kept;
  Tuner tuner(
      kept, Isa::scalar,
      [&](const KernelSpec& spec, std::optional<Times> ns) {
        seen.emplace_back(ns.value().at_rest, spec);
      },
      [] { return fake_now += step = step * 97 / 100; });
  const Decision decision = tuner.time(sort_slot(Item::f32, Direction::ascending, {5, 5}), nullptr,
                                       {TuningEffort::thorough, Situation::at_rest});
  ASSERT_EQ(seen.size(), 4 * 9);
  std::ranges::sort(seen, {}, [](const auto& entry) { return entry.first; });
  EXPECT_EQ(decision.kernel, seen[0].second);
  EXPECT_EQ(decision.runner_up, seen[1].second);

  Decision generated = decision;
  generated.kernel = parse_kernel_name("sort.f32.asc.5.scalar.network.BN-P.6Cm");
  EXPECT_EQ(tuner.mirror(generated, sort_slot(Item::f32, Direction::descending, {5, 5}))
                .value()
                .kernel.name(),
            "sort.f32.desc.5.scalar.network.BN-P.6Cm");
}

TEST(Candidates, ServeTheirSlotAndGrowWithTheEffort) {
  for (const Isa level : {Isa::portable, Isa::scalar, Isa::avx2, Isa::avx512, Isa::neon}) {
    for (const Item item : {Item::u16, Item::u32, Item::f64, Item::kv64}) {
      for (size_t next = 2; const SizeRange slot : all_slots(Sort::kOperation)) {
        ASSERT_EQ(std::exchange(next, slot.max + 1), slot.min);
        const auto at = [&](TuningEffort effort) {
          return candidates_for(sort_slot(item, Direction::ascending, slot), level, effort);
        };
        const auto thorough = at(TuningEffort::thorough);
        EXPECT_THAT(at(TuningEffort::estimate), ElementsAre(thorough.at(0)));
        for (const KernelSpec& spec : at(TuningEffort::quick)) {
          EXPECT_EQ(std::ranges::count(thorough, spec), 1) << spec.name();
        }
        for (const KernelSpec& spec : thorough) EXPECT_TRUE(spec.sizes.covers(slot)) << spec.name();
      }
    }
  }
}

TEST(Candidates, LoadItemByItemAtEveryShortSize) {
  for (const Isa level : {Isa::avx2, Isa::avx512, Isa::neon}) {
    for (const Item item : {Item::u32, Item::u64, Item::f64, Item::kv32}) {
      for (size_t n = 3; n <= 64; ++n) {
        const Slot slot = sort_slot(item, Direction::ascending, sort_slot_of(n));
        EXPECT_THAT(
            candidates_for(slot, level, TuningEffort::quick),
            testing::Contains(testing::Property(&KernelSpec::name, testing::EndsWith(".itemwise"))))
            << n;
      }
    }
  }
}

// Some CPUs compress to memory very slowly, and others gather slowly.
TEST(Candidates, AssumeNeitherFormOfCompression) {
  const auto specs = candidates_for(sort_slot(Item::u32, Direction::ascending, {1025, kUnbounded}),
                                    Isa::avx512, TuningEffort::quick);
  for (const char* form : {"quicksort.v512.r8.m0.", "quicksort.v512.r8.m1."}) {
    EXPECT_THAT(specs,
                testing::Contains(testing::Property(&KernelSpec::name, testing::HasSubstr(form))));
  }
}

TEST(Candidates, IncludeAnExactVectorNetworkUpTo32Items) {
  for (const Isa level : {Isa::avx2, Isa::avx512, Isa::neon}) {
    for (const int item : test::types_with_kernels()) {
      // The narrowest load is eight bytes.
      for (size_t n = kItems[item].bytes == 2 ? 4 : 2; n <= 32; ++n) {
        const auto specs = candidates_for(sort_slot(Item(item), Direction::ascending, {n, n}),
                                          level, TuningEffort::thorough);
        EXPECT_TRUE(std::ranges::any_of(specs,
                                        [&](const KernelSpec& spec) {
                                          return spec.isa == level && spec.sizes.is_exact() &&
                                                 spec.family->network != nullptr;
                                        }))
            << kItems[item].name << ' ' << n;
      }
    }
  }
}

}  // namespace
}  // namespace jitsort
