#include "kernels/stable/shortcuts/few_keys.hpp"

#include <bit>
#include <utility>

#include "kernels/sort/shortcuts/scatter.hpp"
#include "kernels/sort/simple_sorts.hpp"
#include "kernels/stable/buckets/dealer.hpp"
#include "kernels/stable/shortcuts/sift.hpp"

namespace jitsort {
namespace {

// Numbers the distinct keys by their cells in a hash table. It goes by their bits, which spares
// encoding them.
template <class Reader>
class KeyTable {
 public:
  using Key = typename Reader::Key;
  using Word = typename Reader::Word;

  static size_t bytes_for(size_t most_keys) {
    return padded_bytes(size_t{1} << cell_bits_for(most_keys), sizeof(Key) + sizeof(uint16_t)) +
           padded_bytes(most_keys, sizeof(Entry));
  }

  // An empty cell holds the first key, which is found in its own cell before any other is tried.
  KeyTable(Reader word_at, size_t most_keys, std::byte* memory)
      : word_at_(word_at),
        most_keys_(most_keys),
        cell_bits_(cell_bits_for(most_keys)),
        entries_(reinterpret_cast<Entry*>(memory)),
        key_in_(reinterpret_cast<Key*>(memory + padded_bytes(most_keys, sizeof(Entry)))),
        rank_in_(reinterpret_cast<uint16_t*>(key_in_ + (size_t{1} << cell_bits_))) {
    std::fill_n(key_in_, size_t{1} << cell_bits_, word_at.key(0));
    entries_[0] = {word_at(0), home_of(word_at.key(0))};
  }

  // False if there are too many keys.
  [[gnu::noinline]] bool find_cells(size_t n, uint16_t* cells) {
    const Reader reader = word_at_;
    const Key* const key_in = key_in_;
    const int bits = cell_bits_;
#pragma GCC unroll 4
    for (size_t i = 0; i < n; ++i) {
      const Key key = reader.key(i);
      size_t cell = hash_of(key, bits);
      if (key_in[cell] != key && (cell = probe(i, cell)) == kFull) [[unlikely]]
        return false;
      cells[i] = static_cast<uint16_t>(cell);
    }
    return true;
  }

  // Gives each cell the rank of its word, and returns how many ranks there are.
  size_t rank_keys() {
    std::sort(entries_, entries_ + keys_);
    size_t rank = 0;
    for (size_t i = 0; i < keys_; ++i) {
      rank += i != 0 && entries_[i].first != entries_[i - 1].first ? 1 : 0;
      rank_in_[entries_[i].second] = static_cast<uint16_t>(rank);
    }
    return rank + 1;
  }
  [[nodiscard]] const uint16_t* ranks() const { return rank_in_; }

 private:
  using Entry = std::pair<Word, size_t>;  // with its cell

  static constexpr size_t kFull = SIZE_MAX;

  static int cell_bits_for(size_t most_keys) {
    constexpr int kSparseBits = 3;  // so that few keys lie away from home
    return static_cast<int>(std::bit_width(most_keys - 1)) + kSparseBits;
  }
  [[nodiscard]] size_t home_of(Key key) const { return hash_of(key, cell_bits_); }

  [[gnu::noinline]] size_t probe(size_t i, size_t cell) {
    constexpr int kLongestProbe = 8;  // bounds the time on keys that were chosen to collide
    const Key key = word_at_.key(i);
    const Key empty = word_at_.key(0);
    for (int steps = 0; steps < kLongestProbe; ++steps) {
      if (key_in_[cell] == key) return cell;
      if (key_in_[cell] == empty && cell != home_of(empty)) {
        if (keys_ == most_keys_) break;
        key_in_[cell] = key;
        entries_[keys_++] = {word_at_(i), cell};
        return cell;
      }
      cell = (cell + 1) & ((size_t{1} << cell_bits_) - 1);
    }
    return kFull;
  }

  Reader word_at_;
  size_t most_keys_;
  size_t keys_ = 1;
  int cell_bits_;
  Entry* entries_;
  Key* key_in_;
  uint16_t* rank_in_;
};

[[gnu::noinline]] void deal_by_rank(const uint16_t* cells, const uint16_t* rank_in, size_t ranks,
                                    size_t n, Indices order, std::byte* counters) {
  const auto rank_of = [=](size_t i) { return rank_in[cells[i]]; };
  order.visit([&]<class Index>(Index* indices) {
    if (ranks <= 2) {
      const size_t first = sift(n, indices, [=](size_t i) { return rank_of(i) == 0; });
      return std::reverse(indices + first, indices + n);
    }
    Dealer(n, ranks, counters, rank_of).deal(rank_of, [=](size_t position, size_t i) {
      indices[position] = static_cast<Index>(i);
    });
  });
}

template <class Reader>
bool hash_and_count(Reader word_at, size_t n, Indices order, std::span<std::byte> scratch) {
  const size_t most_keys = most_keys_to_count(n);
  const size_t table_start = padded_bytes(n, sizeof(uint16_t));
  const size_t counters_start = table_start + KeyTable<Reader>::bytes_for(most_keys);
  if (counters_start + Dealer::bytes_for(n, most_keys) > scratch.size()) return false;
  auto* const cells = reinterpret_cast<uint16_t*>(scratch.data());
  KeyTable table(word_at, most_keys, &scratch[table_start]);
  if (!table.find_cells(n, cells)) return false;
  deal_by_rank(cells, table.ranks(), table.rank_keys(), n, order, &scratch[counters_start]);
  return true;
}

// A position for each key of a sample, in their order: none if they are more than there is room
// for, or if two count as equal.
template <class Reader>
std::span<size_t> sample_distinct_keys(Reader word_at, size_t n, std::span<size_t> room) {
  constexpr size_t kSamples = 32;
  std::array<typename Reader::Key, kSamples> samples;
  for (size_t i = 0; i < kSamples; ++i) samples[i] = word_at.key(sample_position(i, n / kSamples));
  size_t count = 0;
  for (uint32_t unseen = UINT32_MAX; unseen != 0;) {
    if (count == room.size()) return {};
    const size_t next = std::countr_zero(unseen);
    room[count++] = sample_position(next, n / kSamples);
#pragma GCC unroll 32
    for (size_t i = 0; i < kSamples; ++i) unseen &= ~(uint32_t{samples[i] == samples[next]} << i);
  }
  const std::span found = room.first(count);
  insertion_sort(found.data(), count, [&](size_t a, size_t b) { return word_at(a) < word_at(b); });
  return std::ranges::adjacent_find(found, {}, word_at) == found.end() ? found
                                                                       : std::span<size_t>();
}

// Returns where the indices end. `listed` has room for a block's, and a vector more.
template <class Key, class Index>
Index* collect(KernelOf<CollectKey> kernel, const Key* keys, size_t n, Key key, Index* out,
               std::byte* listed) {
  constexpr size_t kStepsPerBlock = kFewestForShortcuts / kKeysPerCollectStep;
  size_t first = 0;
  while (const size_t steps = std::min((n - first) / kKeysPerCollectStep, kStepsPerBlock)) {
    CollectJob job;
    job.key = key;
    job.end = listed;
    kernel.run(keys + first, steps, &job);
    const size_t count = (job.end - listed) / sizeof(Key);
#pragma GCC unroll 2
    for (size_t i = 0; i < count; ++i)
      out[i] = static_cast<Index>(first) + static_cast<Index>(reinterpret_cast<Key*>(listed)[i]);
    out += count;
    first += steps * kKeysPerCollectStep;
  }
  for (; first < n; ++first) {
    if (keys[first] == key) *out++ = static_cast<Index>(first);
  }
  return out;
}

}  // namespace

bool argsort_by_collecting(const Orderer& orderer, const std::byte* keys, size_t n, Indices order) {
  // With more keys than that, or than a vector has lanes, hashing is faster.
  constexpr size_t kMostKeys = 8;
  if (!orderer.layout.is_direct) return false;
  const auto kernel = orderer.source.kernel<Argsort>(n, 0)->part_if_any(argsort_part::kCollectKey);
  return kernel && orderer.layout.read_words(keys, [&]<class Reader>(Reader word_at) {
    using Key = typename Reader::Key;
    bool has_all = false;
    if constexpr (sizeof(Key) == 4 || sizeof(Key) == 8) {
      std::array<size_t, kMostKeys> room;
      const std::span found = sample_distinct_keys(
          word_at, n, std::span(room).first(std::min<size_t>(kernel->lanes, kMostKeys)));
      order.visit([&](auto* indices) {
        auto* out = indices;
        for (const size_t i : found)
          out = collect(kernel, reinterpret_cast<const Key*>(keys), n, word_at.key(i), out,
                        orderer.scratch);
        has_all = out == indices + n;
      });
    }
    return has_all;
  });
}

bool argsort_by_hashing(const KeyLayout& layout, const std::byte* keys, size_t n, Indices order,
                        std::span<std::byte> scratch) {
  return layout.read_words(keys, [&]<class Reader>(Reader word_at) {
    if constexpr (sizeof(typename Reader::Key) <= sizeof(uint64_t))
      return hash_and_count(word_at, n, order, scratch);
    return false;
  });
}

}  // namespace jitsort
