#include "kernels/sort/verdict.hpp"

#include "kernels/model/shape.hpp"

namespace jitsort {
namespace {

template <class Rec>
uint64_t fingerprint_of(const Rec& item) {
  std::array<uint64_t, 2> words{};
  std::memcpy(words.data(), &item, sizeof item);
  const uint64_t mixed = (words[0] + 1) * 0x9e3779b97f4a7c15 + words[1];
  return (mixed ^ mixed >> 32) * (mixed | 1);
}

}  // namespace

bool are_sorted_copies(const Problem& problem, const TrialData& data, const std::byte* input,
                       Arrangement arrangement) {
  const size_t array_step = arrangement == Arrangement::rows ? data.n : 1;
  const size_t item_step = arrangement == Arrangement::rows ? 1 : data.arrays;
  return visit_shape(problem.item, [&]<class S>() {
    const S less(OrdinalMap(problem.item, problem.direction));
    const auto* const before = reinterpret_cast<const typename S::Rec*>(input);
    const auto* const after = reinterpret_cast<const typename S::Rec*>(data.items);
    for (size_t array = 0; array < data.arrays; ++array) {
      uint64_t imbalance = 0;  // a sum of hashes, so the order of the items does not count
      for (size_t i = 0, at = array * array_step; i < data.n; ++i, at += item_step) {
        if (i > 0 && less(after[at], after[at - item_step])) return false;
        imbalance += fingerprint_of(after[at]) - fingerprint_of(before[at]);
      }
      if (imbalance != 0) return false;
    }
    return true;
  });
}

}  // namespace jitsort
