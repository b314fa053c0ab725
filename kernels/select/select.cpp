#include "kernels/select/select.hpp"

#include <functional>

#include "kernels/model/shape.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/quicksort/vector_partition.hpp"
#include "kernels/sort/wide_keys.hpp"

namespace jitsort {
namespace {

template <class S>
class Selector {
 public:
  using Rec = typename S::Rec;

  // A short selection only borrows the partition of long sorts, and is no reason to tune those.
  Selector(const KernelSource& source, size_t n)
      : source_(source),
        introsort_(
            *source.kernel<Sort>(std::max(n, kMaxTabledSize + 1), n > kMaxTabledSize ? 1 : 0)),
        shape_(introsort_.ordinals) {}

  void select(Rec* items, size_t n, size_t k) {
    Piece piece = Piece::whole(n, sizeof(typename S::Key));
    for (size_t work = 0; !piece.is_done(); work += piece.n) {
      Rec* const start = items + piece.first;
      if (piece.n <= most_sorted_whole(sizeof(Rec))) return sort(start, piece.n);
      // Once samples have failed for too long, the range of keys is halved instead. That takes at
      // most one pass for each bit of the key.
      const std::optional<uint64_t> limit = work > kMostSampledPasses * n
                                                ? piece.lowest + (piece.highest - piece.lowest) / 2
                                                : limit_near(start, piece, k - piece.first);
      if (!limit) return;
      const size_t left = partition_by_ordinal(start, piece.n, *limit, shape_,
                                               introsort_.part_if_any(quicksort_part::kPartition));
      piece = piece.split(*limit, left)[k < piece.first + left ? 0 : 1];
    }
  }

 private:
  void sort(Rec* items, size_t n) { source_.kernel<Sort>(n)->sort(items, n); }

  // Aims a little past rank k, towards the middle, so that k lands on the short side (Floyd and
  // Rivest). Returns nothing for a piece that is in order.
  [[gnu::noinline]] std::optional<uint64_t> limit_near(Rec* items, const Piece& piece, size_t k) {
    std::array<Rec, kMostSelectionSamples> sample;
    const size_t n = piece.n;
    const size_t size = selection_samples(n);
    for (size_t i = 0; i < size; ++i) sample[i] = items[selection_sample_position(i, n)];
    sort(sample.data(), size);
    const auto ordinal_at = [&](size_t i) -> uint64_t { return shape_.ordinal_of(sample[i]); };
    if (ordinal_at(0) == ordinal_at(size - 1) &&
        find_descent(items, 0, n, shape_, introsort_.part_if_any(quicksort_part::kScan)) == n)
      return std::nullopt;

    const bool is_low = k < n / 2;
    const size_t from_end = (is_low ? k : n - 1 - k) / (n / size + 1);
    const size_t margin = size_t{1} << std::bit_width(from_end) / 2;  // about its square root
    const size_t aim = std::min(from_end + margin, size / 2 - 1);
    const uint64_t pivot = ordinal_at(is_low ? aim : size - 1 - aim);
    return limit_for({ordinal_at(0), pivot, ordinal_at(size - 1)}, piece);
  }

  const KernelSource& source_;
  const Kernel& introsort_;
  S shape_;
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
  if (n <= most_sorted_whole(layout_of(source.item).bytes)) return sort_natively(data, n, source);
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
  // A selection then costs more than it saves.
  const bool wants_nearly_all = n - ranks.count < n / 8;
  if (n <= most_sorted_whole(type.bytes) || wants_nearly_all || type.form == Form::widened)
    return sort_items(type, data, n, source);
  if (ranks.end() < n) select_item(type, data, n, ranks.end() - 1, source);
  const size_t open = ranks.end() < n ? ranks.end() - 1 : n;
  if (ranks.first != 0 && ranks.first < open) select_item(type, data, open, ranks.first, source);
  sort_items(type, static_cast<std::byte*>(data) + ranks.first * type.bytes, open - ranks.first,
             source);
}

}  // namespace jitsort
