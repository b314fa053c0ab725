#include "kernels/select/select.hpp"

#include <functional>

#include "kernels/model/shape.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/quicksort/vector_partition.hpp"
#include "kernels/sort/shortcuts/dominant_key.hpp"
#include "kernels/sort/wide_keys.hpp"
#include "kernels/top_k/in_place.hpp"

namespace jitsort {
namespace {

// One sample comes from each stretch, at an offset that no period in the keys lines up with. These
// are in 256ths of the stretch.
constexpr auto kSampleOffsets = [] {
  std::array<uint8_t, kMostSelectionSamples> offsets{};
  for (size_t i = 0; i < offsets.size(); ++i) offsets[i] = static_cast<uint8_t>(i * i * 157);
  return offsets;
}();

// A short selection only borrows the partition of long sorts, and is no reason to tune those.
const Kernel& introsort_for(const KernelSource& source, size_t n) {
  return *source.kernel<Sort>(std::max(n, kMaxTabledSize + 1), n > kMaxTabledSize ? 1 : 0);
}

// A network finishes this many items sooner than one more partition would.
struct NetworkLimits {
  size_t whole;
  size_t piece;       // what partitions leave; its size keeps changing, which slows networks
  size_t unscreened;  // not even worth a look for shortcuts
};

NetworkLimits network_limits(size_t item_bytes, const Kernel& introsort) {
  // For items of 2, 4, 8 and 16 bytes. The first suit an AMD Zen 3 with AVX2.
  static constexpr std::array<NetworkLimits, 4> kWithNarrowVectors{
      {{512, 256, 256}, {256, 128, 128}, {128, 96, 0}, {64, 64, 0}}};
  static constexpr std::array<NetworkLimits, 4> kOtherwise{
      {{512, 512, 512}, {256, 256, 256}, {256, 256, 256}, {64, 64, 64}}};
  constexpr size_t kWideVectorBytes = 64;
  const KernelOf<OrderScan> scan = introsort.part_if_any(quicksort_part::kScan);
  const bool is_narrow = scan && scan->lanes * std::min<size_t>(item_bytes, 8) < kWideVectorBytes;
  return (is_narrow ? kWithNarrowVectors : kOtherwise)[std::countr_zero(item_bytes) - 1];
}

template <class S>
class Selector {
 public:
  using Key = typename S::Key;
  using Rec = typename S::Rec;

  Selector(const KernelSource& source, size_t n)
      : source_(source),
        introsort_(introsort_for(source, n)),
        shape_(introsort_.ordinals),
        limits_(network_limits(sizeof(Rec), introsort_)) {}

  void select(Rec* items, size_t n, size_t k) {
    Piece piece = Piece::whole(n, sizeof(Key));
    if (n > limits_.unscreened && !looks_random(items, n)) piece = try_shortcuts(items, n, k);
    // Near an end, one partition leaves little to sort.
    const bool is_inner = std::min(k, n - k) >= n / 8;
    if (is_inner && piece.n == n && n <= limits_.whole && !piece.is_done()) return sort(items, n);
    for (size_t work = 0; !piece.is_done(); work += piece.n) {
      if (piece.n <= limits_.piece) return sort(items + piece.first, piece.n);
      // Once samples have failed for too long, the range of keys is halved instead. That takes at
      // most one pass for each bit of the key.
      const std::optional<uint64_t> limit =
          work > kMostSampledPasses * n ? piece.lowest + (piece.highest - piece.lowest) / 2
                                        : limit_near(items + piece.first, piece, k - piece.first);
      if (!limit) return;
      piece = side_with(k, items, piece, *limit);
    }
  }

 private:
  void sort(Rec* items, size_t n) const { source_.kernel<Sort>(n)->sort(items, n); }

  bool is_sorted(const Rec* items, size_t n) const {
    return find_descent(items, 0, n, shape_, introsort_.part_if_any(quicksort_part::kScan)) == n;
  }

  Piece side_with(size_t k, Rec* items, const Piece& piece, uint64_t limit) const {
    const size_t left = partition_by_ordinal(items + piece.first, piece.n, limit, shape_,
                                             introsort_.part_if_any(quicksort_part::kPartition));
    return piece.split(limit, left)[k < piece.first + left ? 0 : 1];
  }

  static constexpr size_t kProbes = 8;

  Key probe(const Rec* items, size_t n, size_t i) const {
    return shape_.ordinal_of(items[i * (n / kProbes)]);
  }

  // Random keys fall less than twice, or more than five times, once in 80 arrays.
  bool looks_random(const Rec* items, size_t n) const {
    unsigned falls = 0;
#pragma GCC unroll 8
    for (size_t i = 1; i < kProbes; ++i)
      falls += probe(items, n, i) < probe(items, n, i - 1) ? 1 : 0;
    return falls - 2 <= 3;
  }

  // For keys that are in order, reversed or mostly one. Returns what is left to do.
  [[gnu::noinline]] Piece try_shortcuts(Rec* items, size_t n, size_t k) const {
    const Key first = probe(items, n, 0);
    const Key middle = probe(items, n, kProbes / 2);
    const Key last = probe(items, n, kProbes - 1);
    Piece piece = Piece::whole(n, sizeof(Key));
    constexpr size_t kMostReversed = 2048;  // more are partitioned sooner
    if (n <= kMostReversed && first > middle && middle > last) std::reverse(items, items + n);
    if (is_sorted(items, n)) return {};
    if (first != middle && middle != last && last != first) return piece;
    const uint64_t key = first == last ? first : middle;
    constexpr size_t kMostListed = 128;  // two partitions have too high a fixed cost for these
    if (n <= kMostListed) {
      const size_t others =
          list_others_and_move_to_front<kMostListed>(items, n, shape_.key_of(key));
      const auto sort_others = [&](Rec* start, size_t count) { sort(start, count); };
      return sort_around_dominant_key(items, others, n, shape_, sort_others) ? Piece{} : piece;
    }
    if (key != piece.highest) piece = side_with(k, items, piece, key);
    if (piece.lowest < key) piece = side_with(k, items, piece, key - 1);
    return piece;
  }

  // Aims a little past rank k, towards the middle, so that k lands on the short side (Floyd and
  // Rivest). Returns nothing for a piece that is in order.
  [[gnu::noinline]] std::optional<uint64_t> limit_near(Rec* items, const Piece& piece, size_t k) {
    std::array<Rec, kMostSelectionSamples> sample;
    const size_t n = piece.n;
    const size_t size = selection_samples(n);
    const size_t stride = n >> std::countr_zero(size);
#pragma GCC unroll 4
    for (size_t i = 0; i < size; ++i)
      sample[i] = items[i * stride + (stride * kSampleOffsets[i] >> 8)];
    sort(sample.data(), size);
    const auto ordinal_at = [&](size_t i) -> uint64_t { return shape_.ordinal_of(sample[i]); };
    if (ordinal_at(0) == ordinal_at(size - 1) && is_sorted(items, n)) return std::nullopt;

    const bool is_low = k < n / 2;
    const size_t from_end = (is_low ? k : n - 1 - k) / (stride + 1);
    const size_t margin = size_t{1} << std::bit_width(from_end) / 2;  // about its square root
    const size_t aim = std::min(from_end + margin, size / 2 - 1);
    const uint64_t pivot = ordinal_at(is_low ? aim : size - 1 - aim);
    return limit_for({ordinal_at(0), pivot, ordinal_at(size - 1)}, piece);
  }

  const KernelSource& source_;
  const Kernel& introsort_;
  S shape_;
  NetworkLimits limits_;
};

// Selects by the high halves, gathers the keys that share the one found, and selects among those.
void select_wide_key(void* data, size_t n, size_t k, const KernelSource& source) {
  auto* const keys = static_cast<Halves*>(data);
  swap_halves(keys, n);
  select_natively(keys, n, k, source);
  swap_halves(keys, n);
  const auto differs = [high = keys[k].second](const Halves& key) { return key.second != high; };
  Halves* const first = std::partition(keys, keys + k, differs);
  Halves* const end = std::partition(keys + k, keys + n, std::not_fn(differs));
  select_natively(first, end - first, keys + k - first, source);
}

}  // namespace

void select_natively(void* data, size_t n, size_t k, const KernelSource& source) {
  if (is_sorted_whole(layout_of(source.item), n)) return sort_natively(data, n, source);
  visit_shape(source.item, [&]<class S>() {
    Selector<S>(source, n).select(static_cast<typename S::Rec*>(data), n, k);
  });
}

void select_item(const ItemLayout& type, void* data, size_t n, size_t k,
                 const KernelSource& source) {
  switch (type.form) {
    case Form::native: return select_natively(data, n, k, source);
    case Form::widened: return sort_items(type, data, n, source);  // in linear time, by counting
    case Form::split: return select_wide_key(data, n, k, source);
  }
}

void sort_ranks(const ItemLayout& type, void* data, size_t n, Ranks ranks,
                const KernelSource& source) {
  if (ranks.count == 0) return;
  if (ranks.first == 0 && n >= kFewestForTopKInPlace &&
      try_to_sort_top_k(type, data, n, ranks.count, source))
    return;
  // A selection then costs more than it saves.
  const bool wants_nearly_all = n - ranks.count < n / 8;
  if (wants_nearly_all || is_sorted_whole(type, n) ||
      n <= network_limits(type.bytes, introsort_for(source, n)).whole)
    return sort_items(type, data, n, source);
  if (ranks.end() < n) select_item(type, data, n, ranks.end() - 1, source);
  const size_t open = ranks.end() < n ? ranks.end() - 1 : n;
  if (ranks.first != 0 && ranks.first < open) select_item(type, data, open, ranks.first, source);
  sort_items(type, static_cast<std::byte*>(data) + ranks.first * type.bytes, open - ranks.first,
             source);
}

}  // namespace jitsort
