#include "tuner/check.hpp"

#include <algorithm>
#include <cstring>
#include <functional>

#include "kernels/portable/shape.hpp"
#include "tuner/slots.hpp"

namespace jitsort {
namespace {

constexpr size_t kMarginWords = 8;

// A sum of hashes, so the order of the items does not count.
template <class Rec>
uint64_t fingerprint_of(const Rec* items, size_t n) {
  uint64_t sum = 0;
  for (size_t i = 0; i < n; ++i) {
    std::array<uint64_t, 2> words{};
    std::memcpy(words.data(), &items[i], sizeof(Rec));
    const uint64_t mixed = (words[0] + 1) * 0x9e3779b97f4a7c15 + words[1];
    sum += (mixed ^ mixed >> 32) * (mixed | 1);
  }
  return sum;
}

template <class S>
typename S::Rec* items_in(std::vector<uint64_t>& words) {
  return reinterpret_cast<typename S::Rec*>(&words[kMarginWords]);
}

}  // namespace

OutputCheck::OutputCheck(Item item, Direction direction, SizeRange sizes, Random& random)
    : item_(item), rank_(item, direction) {
  const size_t largest = sizes.max == kUnbounded ? typical_size(sizes) : sizes.max;
  visit_shape(item, [&]<class S>() {
    using Key = typename S::Key;
    for (const bool repeats : {false, true}) {
      Input input{repeats ? sizes.min : largest, {}, 0};
      input.words.resize(2 * kMarginWords + (input.n * layout_of(item).bytes + 7) / 8);
      std::ranges::generate(input.words, std::ref(random));
      auto* const items = items_in<S>(input.words);
      for (size_t i = 0; repeats && i < input.n; ++i) {
        if (items[i].key % 2 == 0)
          items[i].key = S(rank_).key_of(static_cast<Key>(random() % 4 - 2));
      }
      input.fingerprint = fingerprint_of(items, input.n);
      inputs_.push_back(std::move(input));
    }
  });
}

bool OutputCheck::passes(const Kernel& kernel) {
  return visit_shape(item_, [&]<class S>() {
    return std::ranges::all_of(inputs_, [&](const Input& input) {
      output_ = input.words;
      auto* const items = items_in<S>(output_);
      kernel.sort(items, input.n);
      if (!std::is_sorted(items, items + input.n, S(rank_)) ||
          fingerprint_of(items, input.n) != input.fingerprint) {
        return false;
      }
      std::memcpy(items, &input.words[kMarginWords], input.n * sizeof(*items));
      return output_ == input.words;
    });
  });
}

}  // namespace jitsort
