#include "runtime/python/sifting.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace jitsort::python {
namespace {

constexpr size_t kMostSamples = 256;
constexpr size_t kShortestSifted = 2048;
constexpr size_t kWordsAtATime = 512;

// A word that, all but surely, `depth` records do not exceed, once `flip` has turned the order.
uint64_t sampled_limit(const PackedKey& key, const std::byte* row, size_t n, size_t depth,
                       uint64_t flip) {
  const size_t samples = std::min(kMostSamples, n / 8);
  const size_t stride = n / samples;
  std::array<int64_t, kMostSamples> indices;
  // One from each stretch, at an offset that no period in the keys lines up with.
  for (size_t i = 0; i < samples; ++i)
    indices[i] = i * stride + (stride * (i * i * 157 % 256) >> 8);
  std::array<uint64_t, kMostSamples> words;
  key.pack(0, {row, indices.data(), samples}, words.data());
  check(jitsort_sort(words.data(), samples, JITSORT_U64, flags_for(flip != 0)));
  return words[2 * depth / stride + 3] ^ flip;
}

}  // namespace

std::optional<Stretch> sift(const PackedKey& key, const std::byte* row, std::span<int64_t> order,
                            std::span<const Stretch> wanted) {
  const size_t n = order.size();
  if (n < kShortestSifted || wanted.empty()) return std::nullopt;
  const size_t depth = std::min(wanted.back().end, n - wanted.front().first);
  if (depth > n / 32) return std::nullopt;
  const bool is_low = depth == wanted.back().end;
  const uint64_t flip = is_low ? 0 : ~uint64_t{0};
  const uint64_t limit = sampled_limit(key, row, n, depth, flip);

  std::vector<size_t> found;
  std::array<uint64_t, kWordsAtATime> words;
  size_t count = 0;
  for (size_t first = 0; first < n; first += words.size()) {
    const size_t size = std::min(words.size(), n - first);
    key.pack(0, {row + first * key.record_bytes(), nullptr, size}, words.data());
    found.resize(std::max(found.size(), count + size));
    size_t* const next = found.data();
#pragma GCC unroll 4
    for (size_t i = 0; i < size; ++i) {
      next[count] = first + i;
      count += (words[i] ^ flip) <= limit ? 1 : 0;
    }
    if (count > n / 4) return std::nullopt;  // ties with the limit, mostly
  }
  if (count < depth) return std::nullopt;

  std::iota(order.begin(), order.end(), 0);
  for (size_t i = 0; i < count; ++i) {
    is_low ? std::swap(order[i], order[found[i]])
           : std::swap(order[n - 1 - i], order[found[count - 1 - i]]);
  }
  return is_low ? Stretch{0, count} : Stretch{n - count, n};
}

}  // namespace jitsort::python
