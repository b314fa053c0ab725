#include "kernels/stable/shortcuts/repeats.hpp"

#include <bit>
#include <optional>
#include <span>
#include <utility>

#include "kernels/sort/shortcuts/scatter.hpp"
#include "kernels/stable/shortcuts/few_keys.hpp"
#include "kernels/stable/shortcuts/sift.hpp"

namespace jitsort {
namespace {

// Only the other keys are sorted.
template <class Reader, class Index>
bool argsort_round_dominant_key(Reader word_at, typename Reader::Word dominant, size_t n,
                                Index* indices, std::span<std::byte> scratch,
                                const KernelFinder& finder) {
  using Word = typename Reader::Word;
  const size_t copies = sift(n, indices, [=](size_t i) { return word_at(i) == dominant; });
  const size_t count = n - copies;
  const KeyLayout layout = KeyLayout::of_words(sizeof(Word));
  const size_t order_start = padded_bytes(count, sizeof(Word));
  const size_t rest_start = order_start + padded_bytes(count, sizeof(Index));
  if (count > copies || rest_start + Orderer::bytes_to_argsort(layout, count) > scratch.size())
    return false;

  auto* const words = reinterpret_cast<Word*>(scratch.data());
  auto* const others = reinterpret_cast<Index*>(&scratch[order_start]);
  size_t earlier = 0;
  for (size_t i = 0; i < count; ++i) {
    words[i] = word_at(indices[n - 1 - i]);
    earlier += words[i] < dominant ? 1 : 0;
  }
  Orderer of_others(layout, finder, &scratch[rest_start]);
  of_others.may_sift = false;  // or the stack could grow with each halving
  of_others.argsort(scratch.data(), count, {others, sizeof(Index) == 8});
  for (size_t i = 0; i < count; ++i) others[i] = indices[n - 1 - others[i]];
  std::memmove(indices + earlier, indices, copies * sizeof(Index));
  std::copy_n(others, earlier, indices);
  std::copy(others + earlier, others + count, indices + earlier + copies);
  return true;
}

struct RepeatSample {
  static constexpr size_t kLeast = 8;
  static constexpr size_t kMost = 128;

  size_t size;
  size_t stretch;

  explicit RepeatSample(size_t n) {
    constexpr size_t kItemsPerSample = 128;
    size = std::clamp(std::bit_floor(n / kItemsPerSample), kLeast, kMost);
    stretch = n >> std::countr_zero(size);
  }
  [[nodiscard]] size_t position(size_t i) const { return sample_position(i, stretch); }

  // How many samples find their key in a small table of the earlier ones.
  template <class Reader>
  [[nodiscard]] size_t count_repeats(Reader reader) const {
    using Key = typename Reader::Key;
    std::array<Key, kMost> latest;
    size_t repeats = 0;
    const auto take = [&](size_t samples) {
      std::fill_n(latest.begin(), samples, static_cast<Key>(~reader.key(0)));
#pragma GCC unroll 8
      for (size_t i = 0; i < samples; ++i) {
        const Key key = reader.key(position(i));
        repeats +=
            std::exchange(latest[hash_of(key, std::countr_zero(samples))], key) == key ? 1 : 0;
      }
    };
    // A constant leaves a short array little but the loads.
    size == kLeast ? take(kLeast) : take(size);
    return repeats;
  }

  // The position of a key that over three in four samples have. Boyer and Moore's vote finds it.
  template <class Reader>
  [[nodiscard]] std::optional<size_t> find_dominant(Reader reader) const {
    size_t leader = 0;
    for (size_t i = 0, lead = 0; i < size; ++i) {
      leader = lead == 0 ? position(i) : leader;
      lead += 2 * size_t{reader.key(position(i)) == reader.key(leader)} - 1;
    }
    size_t copies = 0;
    for (size_t i = 0; i < size; ++i)
      copies += reader.key(position(i)) == reader.key(leader) ? 1 : 0;
    return 4 * copies > 3 * size ? std::optional(leader) : std::nullopt;
  }
};

template <class Reader>
[[gnu::noinline]] bool try_shortcuts(const Orderer& orderer, const std::byte* keys, Reader word_at,
                                     size_t n, Indices order, size_t repeats) {
  const std::span scratch(orderer.scratch,
                          Orderer::bytes_to_argsort(orderer.layout, n, order.is_wide));
  const RepeatSample sample(n);
  bool is_done = false;
  if (const auto dominant = orderer.may_sift && 2 * repeats > sample.size
                                ? sample.find_dominant(word_at)
                                : std::nullopt) {
    order.visit([&](auto* indices) {
      is_done = argsort_round_dominant_key(word_at, word_at(*dominant), n, indices, scratch,
                                           orderer.source.finder);
    });
  }
  // Nearly all samples repeat if the keys are very few; those of a short array may miss some.
  const bool may_be_very_few = repeats + 2 * RepeatSample::kLeast > sample.size;
  return is_done || (may_be_very_few && argsort_by_collecting(orderer, keys, n, order)) ||
         argsort_by_hashing(orderer.layout, keys, n, order, scratch);
}

}  // namespace

bool argsort_if_keys_repeat(const Orderer& orderer, const std::byte* keys, size_t n,
                            Indices order) {
  return orderer.layout.read_words(keys, [&]<class Reader>(Reader word_at) {
    if constexpr (sizeof(typename Reader::Key) <= sizeof(uint64_t)) {
      constexpr size_t kFewestRepeats = 2;
      const RepeatSample sample(n);
      const size_t repeats = sample.count_repeats(word_at);
      // Half of what the most keys that can be counted would give.
      return repeats >= kFewestRepeats &&
             4 * most_keys_to_count(n) * repeats >= sample.size * sample.size &&
             try_shortcuts(orderer, keys, word_at, n, order, repeats);
    }
    return false;
  });
}

}  // namespace jitsort
