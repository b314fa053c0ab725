#include <gtest/gtest.h>

#include <bit>
#include <numeric>
#include <random>
#include <utility>

#include "kernels/networks/bitonic.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/networks/prune.hpp"
#include "tests/support/proof.hpp"

namespace jitsort {
namespace {

bool sorts_by_brute_force(const Network& network) {
  for (uint32_t input = 0; input < 1U << network.wires; ++input) {
    uint32_t bits = input;
    for (const auto [low, high] : network.comparators) {
      if ((bits >> low & 1) > (bits >> high & 1)) bits ^= 1U << low | 1U << high;
    }
    if (bits != ((1U << std::popcount(bits)) - 1) << (network.wires - std::popcount(bits))) {
      return false;
    }
  }
  return true;
}

TEST(Proof, AgreesWithBruteForceOnWholeAndDamagedNetworks) {
  for (unsigned wires = 2; wires <= 12; ++wires) {
    const Network whole = make_network(NetworkKind::best, wires);
    EXPECT_TRUE(sorts_by_brute_force(whole));
    for (size_t i = 0; i < whole.comparators.size(); ++i) {
      Network damaged = whole;
      damaged.comparators.erase(damaged.comparators.begin() + ptrdiff_t(i));
      EXPECT_FALSE(sorts_every_input(damaged));
      damaged.comparators.push_back(whole.comparators[i]);
      EXPECT_EQ(sorts_every_input(damaged), sorts_by_brute_force(damaged));
    }
  }
}

TEST(Networks, EveryListedNetworkSorts) {
  for (size_t kind = 0; kind < kNetworkKinds.size(); ++kind) {
    for (unsigned wires = 2; wires <= kMaxListedWires; ++wires) {
      EXPECT_TRUE(sorts_every_input(make_network(NetworkKind(kind), wires)))
          << kNetworkKinds[kind].name << ' ' << wires;
    }
  }
}

TEST(Networks, TheMergedOnesSort) {
  for (unsigned wires = kMaxListedWires + 1; wires <= 2 * kMaxListedWires; ++wires) {
    EXPECT_TRUE(sorts_every_input(make_small_network(wires))) << wires;
  }
}

TEST(Networks, PrunedOnesPutTheirRanksInPlace) {
  for (unsigned wires = 2; wires <= kMaxListedWires; ++wires) {
    for (unsigned first = 0; first < wires; ++first) {
      for (unsigned count = 1; first + count <= wires; ++count) {
        const bool is_median = first >= (wires - 1) / 2 && first + count <= wires / 2 + 1;
        if (wires > 12 && !(is_median && (count == 2 || wires % 2 == 1))) continue;
        EXPECT_TRUE(
            selects_from_every_input(make_selection_network(wires, first, count), first, count))
            << wires << ' ' << first << ' ' << count;
      }
    }
  }
  EXPECT_FALSE(selects_from_every_input(make_selection_network(9, 4, 1), 3, 1));
  for (const auto& [wires, comparators] : {std::pair{3U, 3}, {5, 7}, {7, 13}, {9, 19}, {25, 85}}) {
    EXPECT_EQ(make_selection_network(wires, wires / 2, 1).comparators.size(), comparators);
  }
  EXPECT_EQ(make_selection_network(40, 39, 1).comparators.size(), 39);
}

// Too many to prove. Each gets 64 inputs of zeros and ones that change over near its ranks.
TEST(Networks, LargePrunedOnesPassRandomInputs) {
  std::mt19937 random;
  for (unsigned wires = 13; wires <= 48; ++wires) {
    for (int turn = 0; turn < 60; ++turn) {
      const unsigned count = 1 + random() % (turn % 2 == 0 ? wires : 6);
      const unsigned first = turn % 3 == 0   ? 0
                             : turn % 3 == 1 ? wires - count
                                             : random() % (wires - count + 1);
      std::vector<uint64_t> expected(wires);
      std::vector<uint64_t> bits(wires);
      std::vector<unsigned> places(wires);
      std::iota(places.begin(), places.end(), 0);
      for (int input = 0; input < 64; ++input) {
        std::shuffle(places.begin(), places.end(), random);
        for (unsigned rank = first + random() % (count + 1); rank < wires; ++rank) {
          expected[rank] |= uint64_t{1} << input;
          bits[places[rank]] |= uint64_t{1} << input;
        }
      }
      for (const auto [low, high] : make_selection_network(wires, first, count).comparators) {
        bits[high] |= std::exchange(bits[low], bits[low] & bits[high]);
      }
      ASSERT_TRUE(std::equal(&bits[first], &bits[first] + count, &expected[first]))
          << wires << ' ' << first << ' ' << count;
    }
  }
}

TEST(Networks, HaveThePublishedSizesAndDepths) {
  struct Record {
    unsigned wires;
    size_t comparators;
    size_t layers;
  };
  for (const auto [wires, comparators, layers] : {Record{2, 1, 1},
                                                  {3, 3, 3},
                                                  {4, 5, 3},
                                                  {5, 9, 5},
                                                  {6, 12, 5},
                                                  {7, 16, 6},
                                                  {8, 19, 6},
                                                  {9, 25, 7},
                                                  {10, 29, 7},
                                                  {11, 35, 8},
                                                  {12, 39, 8},
                                                  {13, 45, 9},
                                                  {14, 51, 9},
                                                  {15, 56, 9},
                                                  {16, 60, 9},
                                                  {20, 91, 11},
                                                  {24, 120, 12},
                                                  {28, 155, 13},
                                                  {32, 185, 14}}) {
    EXPECT_EQ(make_network(NetworkKind::best, wires).comparators.size(), comparators) << wires;
    EXPECT_EQ(layers_of(make_network(NetworkKind::shallow, wires)).size(), layers) << wires;
  }
}

TEST(Networks, BoseNelsonOrdersDifferOnlyInOrder) {
  const Network local = make_network(NetworkKind::bose_nelson_local, 16);
  const Network parallel = make_network(NetworkKind::bose_nelson_parallel, 16);
  EXPECT_EQ(local.comparators.size(), 65);
  EXPECT_TRUE(std::ranges::is_permutation(local.comparators, parallel.comparators));
  EXPECT_EQ(local.comparators[2], (Comparator{0, 2}));
  EXPECT_EQ(parallel.comparators[2], (Comparator{4, 5}));
}

TEST(Networks, BitonicCleanersSortEveryStretchOfOnes) {
  for (unsigned wires = 2; wires <= 20; ++wires) {
    const Network cleaner = make_bitonic_cleaner(wires);
    for (unsigned input = 0; input < wires * wires; ++input) {
      std::vector<int> bits(wires);
      for (unsigned i = 0; i < input / wires; ++i) bits[(input + i) % wires] = 1;
      for (const auto [low, high] : cleaner.comparators) {
        if (bits[low] > bits[high]) std::swap(bits[low], bits[high]);
      }
      ASSERT_TRUE(std::ranges::is_sorted(bits)) << wires << ' ' << input;
    }
  }
  EXPECT_EQ(make_bitonic_cleaner(16).comparators.size(), 32);
  EXPECT_EQ(make_bitonic_cleaner(10).comparators.size(), 21);
}

TEST(Networks, EveryBitonicPlanOfUpTo16VectorsSorts) {
  for (unsigned lanes = 2; lanes <= 32; lanes *= 2) {
    for (unsigned vectors = 1; vectors <= 16; ++vectors) {
      EXPECT_TRUE(sorts_every_input(network_of(plan_bitonic_sort(lanes, vectors, vectors))))
          << lanes << " lanes, " << vectors << " vectors";
    }
  }
}

}  // namespace
}  // namespace jitsort
