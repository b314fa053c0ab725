#include "kernels/sort/merge/merger.hpp"

#include <limits>
#include <utility>

#include "kernels/model/shape.hpp"
#include "kernels/sort/merge/scalar_merges.hpp"
#include "kernels/sort/merge/vector_merge.hpp"

namespace jitsort {

struct MergeJob {
  const Kernel* self;
  SortedRun first;
  SortedRun second;
  size_t taken = 0;  // the result: how many items came from the first run
};

namespace {

// Plain keys have the first, and pairs the second. Pairs with float keys have two for their bits,
// one for each direction.
namespace merge_part {
constexpr Part<VectorMerge> kVectors{0};
constexpr Part<StreamMerge> kStreams{1};
constexpr Part<StreamMerge> kFallingStreams{2};
constexpr size_t kCount = 3;
}  // namespace merge_part

// Writes the first `count` items of the merge. A run's last window is a copy, padded with the last
// key. Should that padding be taken for the other run's last keys, it has the same bits.
template <class S>
void merge_with_vectors(RunOf<S> a, RunOf<S> b, size_t count, typename S::Rec* out, S shape,
                        KernelOf<VectorMerge> kernel) {
  using Rec = typename S::Rec;
  constexpr size_t kMostWindow = kMostWindowBytes / sizeof(Rec);
  const size_t window = size_t{kernel->lanes} * kernel.parameters().vectors;
  const int window_bits = std::countr_zero(window);
  const Rec padding{shape.key_of(std::numeric_limits<typename S::Key>::max())};
  alignas(64) std::array<std::array<Rec, kMostWindow>, 3> copies;
  const auto whole_window = [&](RunOf<S> run, Rec* copy) {
    if (run.size() >= window) return reinterpret_cast<const std::byte*>(run.data());
    std::fill_n(copy, window, padding);
    std::ranges::copy(run, copy);
    return reinterpret_cast<const std::byte*>(copy);
  };
  while (count != 0) {
    const size_t steps = std::max<size_t>(std::min({count, a.size(), b.size()}) >> window_bits, 1);
    const std::byte* const start = whole_window(a, copies[0].data());
    VectorMergeJob job{start, whole_window(b, copies[1].data())};
    kernel.run(count < window ? copies[2].data() : out, steps, &job);
    if (count < window) return void(std::copy_n(copies[2].data(), count, out));
    const size_t written = steps << window_bits;
    const size_t from_a = std::min((job.first - start) / sizeof(Rec), a.size());
    a = a.subspan(from_a);
    b = b.subspan(written - from_a);
    out += written;
    count -= written;
  }
}

// Floats are in three stretches, whose bits as unsigned numbers fall, rise and fall. The first and
// the last, which holds only NaNs, have the same sign.
template <class S>
void merge_floats_as_bits(RunOf<S> a, RunOf<S> b, typename S::Rec* out, const Kernel& self) {
  using Key = typename S::Key;
  using Bits = Shape<Key, sizeof(*out), false>;
  constexpr auto kSign = static_cast<Key>(sign_bit(sizeof(Key)));
  const S shape(self.ordinals);
  const Key first_key = shape.key_of(0);
  for (unsigned stretch = 0; !a.empty() || !b.empty(); ++stretch) {
    const auto take = [&](RunOf<S>& run) {
      const auto is_within = [&](size_t i) {
        const bool has_first_sign = (run[i].key ^ first_key) < kSign;
        return (has_first_sign ? (shape.ordinal_of(run[i]) < kSign ? 0U : 2U) : 1U) <= stretch;
      };
      const size_t n = run.empty() || is_within(run.size() - 1) ? run.size()
                       : is_within(0) ? first_to_fail(0, run.size(), is_within)
                                      : 0;
      return std::exchange(run, run.subspan(n)).first(n);
    };
    const RunOf<S> of_a = take(a);
    const RunOf<S> of_b = take(b);
    const bool rises = stretch == 1;
    const Bits order({Bits::kSomeItem, rises ? Direction::ascending : Direction::descending});
    merge_without_vectors(
        of_a, of_b, out, order,
        self.part_if_any(rises ? merge_part::kStreams : merge_part::kFallingStreams));
    out += of_a.size() + of_b.size();
  }
}

template <class S>
void merge_first_items(typename S::Rec* out, size_t count, MergeJob& job) {
  using Rec = typename S::Rec;
  constexpr bool kIsPair = sizeof(Rec) > sizeof(typename S::Key);
  // From this many items of one run for each of the other, copying stretches is faster.
  constexpr size_t kLopsided = 256 / sizeof(Rec);
  constexpr size_t kFewestForVectors = 16;
  const Kernel& self = *job.self;
  const S less(self.ordinals);
  const RunOf<S> first = typed_run<S>(job.first);
  const RunOf<S> second = typed_run<S>(job.second);
  job.taken = split_merge(first, second, count, less);
  if (out == nullptr) return;
  const RunOf<S> a = first.first(job.taken);
  const RunOf<S> b = second.first(count - job.taken);
  if (a.size() >= kLopsided * b.size())
    return merge_few_into_many(a, b, out, [less](Rec of_a, Rec of_b) { return !less(of_b, of_a); });
  if (b.size() >= kLopsided * a.size()) return merge_few_into_many(b, a, out, less);
  if constexpr (!kIsPair) {
    const KernelOf<VectorMerge> kernel = self.part_if_any(merge_part::kVectors);
    if (kernel && count >= kFewestForVectors)
      return merge_with_vectors(first, second, count, out, less, kernel);
  }
  if constexpr (S::kFloating) {
    merge_floats_as_bits<S>(a, b, out, self);
  } else {
    merge_without_vectors(a, b, out, less, self.part_if_any(merge_part::kStreams));
  }
}

Entry merge_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return entry_for<merge_first_items<S>>; });
}

Parts merge_parts(const KernelSpec& spec) {
  Parts parts(merge_part::kCount);
  KernelSpec scalar = spec;
  scalar.isa = Isa::scalar;
  if (!is_pair(spec.item)) {
    parts.set(merge_part::kVectors, spec, {kMostMergedVectors});
  } else if (layout_of(spec.item).kind != KeyKind::floating) {
    parts.set(merge_part::kStreams, scalar, {});
  } else {
    const Item bits = unsigned_item(spec.item);
    parts.set(merge_part::kStreams, scalar.on(bits, Direction::ascending), {});
    parts.set(merge_part::kFallingStreams, scalar.on(bits, Direction::descending), {});
  }
  return parts;
}

}  // namespace

constinit const Family Merge::kFamily{
    .name = "merge",
    .summary = "merges two sorted runs, by the method that suits their items and lengths",
    .is_part = true,
    .has_vectors = true,
    .parts = merge_parts,
    .bind = [](const KernelSpec& spec, Kernel& kernel) { kernel.entry = merge_entry(spec.item); },
};

Merger::Merger(Item item, OrdinalMap ordinals, KernelOf<Merge> kernel)
    : item_bytes(layout_of(item).bytes),
      kernel_(kernel ? *kernel : Kernel{.entry = merge_entry(item), .ordinals = ordinals}) {}

size_t Merger::merge_first(SortedRun first, SortedRun second, size_t count, std::byte* out) const {
  MergeJob job{&kernel_, first, second};
  kernel_.entry(out, count, &job);
  return job.taken;
}

// In pieces, so that each gets the method that suits it.
void Merger::merge(SortedRun first, SortedRun second, std::byte* out) const {
  constexpr size_t kPiece = 16384;
  for (; first.n + second.n > kPiece; out += kPiece * item_bytes) {
    const size_t taken = merge_first(first, second, kPiece, out);
    first = after(first, taken);
    second = after(second, kPiece - taken);
  }
  merge_first(first, second, first.n + second.n, out);
}

}  // namespace jitsort
