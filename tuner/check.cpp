#include "tuner/check.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

#include "kernels/drivers/stable_words.hpp"
#include "kernels/shape.hpp"
#include "tuner/slots.hpp"

namespace jitsort {
namespace {

constexpr size_t kMarginWords = 8;

template <class Rec>
uint64_t hash_of(const Rec& item) {
  std::array<uint64_t, 2> words{};
  std::memcpy(words.data(), &item, sizeof item);
  const uint64_t mixed = (words[0] + 1) * 0x9e3779b97f4a7c15 + words[1];
  return (mixed ^ mixed >> 32) * (mixed | 1);
}

template <class S>
typename S::Rec* items_in(std::vector<uint64_t>& words) {
  return reinterpret_cast<typename S::Rec*>(&words[kMarginWords]);
}

// Strictly rising pairs of word and index, all in range, make a permutation too.
template <class S>
bool is_stable_order(const Trial& trial, const typename S::Rec* items) {
  const std::vector<uint32_t>& order = trial.order;
  std::vector<std::make_signed_t<typename S::Key>> words(order.size());
  encode_stable_words<S>(reinterpret_cast<const std::byte*>(items), sizeof *items, words.size(),
                         KeyRank(trial.problem.item, trial.problem.direction), words.data());
  return std::ranges::max(order) < order.size() &&
         std::adjacent_find(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
           return std::pair(words[a], a) >= std::pair(words[b], b);
         }) == order.end();
}

}  // namespace

// For rows and columns, a block of the most lanes and part of another.
OutputCheck::OutputCheck(const Trial& trial, Random& random)
    : trial_(trial), arrays_(shares_lanes(trial.problem.operation) ? 47 : 1) {
  const Item item = trial.problem.item;
  const SizeRange sizes = trial.sizes;
  visit_shape(item, [&]<class S>() {
    const S shape(KeyRank(item, trial.problem.direction));
    for (const bool repeats : {false, true}) {
      Input input{repeats                   ? sizes.min
                  : sizes.max == kUnbounded ? typical_size(sizes, item)
                                            : sizes.max,
                  {}};
      input.words.resize(2 * kMarginWords + (arrays_ * input.n * layout_of(item).bytes + 7) / 8);
      std::ranges::generate(input.words, std::ref(random));
      auto* const items = items_in<S>(input.words);
      for (size_t i = 0; repeats && i < arrays_ * input.n; ++i) {
        if (items[i].key % 2 == 0)
          items[i].key = shape.key_of(static_cast<typename S::Key>(random() % 4 - 2));
      }
      inputs_.push_back(std::move(input));
    }
  });
}

bool OutputCheck::passes(const Kernel& kernel) {
  return visit_shape(trial_.problem.item, [&]<class S>() {
    const S less(KeyRank(trial_.problem.item, trial_.problem.direction));
    return std::ranges::all_of(inputs_, [&](Input& input) {
      output_ = input.words;
      trial_.order.assign(trial_.order.size(), UINT32_MAX);
      const auto* const before = items_in<S>(input.words);
      auto* const after = items_in<S>(output_);
      trial_.run(kernel, after, arrays_, input.n);
      if (trial_.problem.operation == Operation::argsort)
        return output_ == input.words && is_stable_order<S>(trial_, before);
      for (size_t array = 0; array < arrays_; ++array) {
        const auto at = [&](size_t index) {
          return trial_.position_of(array, index, arrays_, input.n);
        };
        uint64_t imbalance = 0;  // a sum of hashes, so the order of the items does not count
        for (size_t i = 0; i < input.n; ++i) {
          if (i > 0 && less(after[at(i)], after[at(i - 1)])) return false;
          imbalance += hash_of(after[at(i)]) - hash_of(before[at(i)]);
        }
        if (imbalance != 0) return false;
      }
      std::memcpy(after, before, arrays_ * input.n * sizeof *after);
      return output_ == input.words;
    });
  });
}

}  // namespace jitsort
