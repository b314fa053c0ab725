#include "kernels/model/operation.hpp"
#include "kernels/model/shape.hpp"
#include "kernels/model/trial.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/stable/ordering.hpp"
#include "kernels/stable/rank/ranking.hpp"
#include "kernels/stable/stable_words.hpp"

namespace jitsort {
namespace {

constexpr std::array kArgsortFamilies{&Ranking::kFamily, &ArgsortByTags::kFamily,
                                      &StableKeys::kFamily, &CollectKey::kFamily};

KernelSpec estimate_argsort(const Slot& slot, Isa level) {
  const KernelSpec ranking = spec_of(slot, level, widest_filled_bits(slot, level), Ranking{});
  return refusal(ranking) == nullptr && is_few_to_rank(ranking)
             ? ranking
             : spec_of(slot, level, ArgsortByTags{});
}

class ArgsortTrial final : public Trial {
 public:
  using Trial::Trial;

  // Leaves the last array's indices.
  void run(const KernelSource& source, const TrialData& data) override {
    const KeyLayout layout = KeyLayout::of_array(layout_of(problem.item), problem.direction);
    order_.resize(data.n);
    scratch_.resize(Orderer::bytes_to_argsort(layout, data.n) + 63);
    const Orderer orderer(layout, source.finder,
                          &scratch_[-reinterpret_cast<uintptr_t>(scratch_.data()) % 64]);
    for (size_t i = 0; i < data.arrays; ++i)
      orderer.argsort(data.items + i * data.n * layout.stride, data.n, {order_.data(), false});
  }

  bool passes(const KernelSource& source, const TrialData& data, const std::byte* input) override {
    const size_t array_bytes = data.n * layout_of(problem.item).bytes;
    for (size_t at = 0; at < data.arrays * array_bytes; at += array_bytes) {
      order_.assign(data.n, UINT32_MAX);
      run(source, {data.items + at, 1, data.n});
      if (!is_stable_order(problem, input + at, order_)) return false;
    }
    return std::memcmp(data.items, input, data.arrays * array_bytes) == 0;
  }

 private:
  std::vector<uint32_t> order_;
  std::vector<std::byte> scratch_;
};

}  // namespace

// Strictly rising pairs of word and index, all in range, make a permutation too.
bool is_stable_order(const Problem& problem, const std::byte* keys,
                     std::span<const uint32_t> order) {
  return std::ranges::max(order) < order.size() && visit_shape(problem.item, [&]<class S>() {
           std::vector<typename WordReaderOf<S>::Word> words(order.size());
           WordReaderOf<S>(keys, sizeof(typename S::Rec), {problem.item, problem.direction})
               .encode(words.size(), words.data());
           return std::adjacent_find(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
                    return std::pair(words[a], a) >= std::pair(words[b], b);
                  }) == order.end();
         });
}

constinit const Operation Argsort::kOperation{
    .name = "argsort",
    .families = kArgsortFamilies,
    .takes = has_argsort_kernels,
    .slot_of = graded_slot_of,
    .served = &served_for<Argsort>,
    .estimate = estimate_argsort,
    .trial = make_trial<ArgsortTrial>,
    .stand_in = argsort_stand_in,
};

}  // namespace jitsort
