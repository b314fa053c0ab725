#include "kernels/sort/merge/merger.hpp"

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

// Neither run is empty.
template <class Rec>
void merge_with_vectors(std::span<const Rec> a, std::span<const Rec> b, Rec* out,
                        KernelOf<VectorMerge> kernel) {
  const size_t window = size_t{kernel->lanes} * kernel.parameters().vectors;
  const size_t count = a.size() + b.size();
  VectorMergeJob job;
  job.runs[0].describe(std::as_bytes(a), window * sizeof(Rec));
  job.runs[1].describe(std::as_bytes(b), window * sizeof(Rec));
  const size_t odd = count & (window - 1);
  alignas(64) std::array<Rec, kMostWindowBytes / sizeof(Rec)> last;
  job.last_out = odd != 0 ? last.data() : out + count - window;
  kernel.run(out, (count + window - 1) >> std::countr_zero(window), &job);
  std::copy_n(last.data(), odd, out + count - odd);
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
      const size_t n = count_leading(run.size(), is_within);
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
  constexpr size_t kFewestForVectors = 16;
  const Kernel& self = *job.self;
  const S less(self.ordinals);
  const RunOf<S> first = typed_run<S>(job.first);
  const RunOf<S> second = typed_run<S>(job.second);
  job.taken = split_merge(first, second, count, less);
  if (out == nullptr) return;
  RunOf<S> a = first.first(job.taken);
  RunOf<S> b = second.first(count - job.taken);
  if (merge_by_copying(a, b, out, less)) return;
  if constexpr (!kIsPair) {
    const KernelOf<VectorMerge> kernel = self.part_if_any(merge_part::kVectors);
    if (kernel && a.size() + b.size() >= kFewestForVectors)
      return merge_with_vectors(a, b, out, kernel);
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
    parts.set(merge_part::kVectors, spec, {usual_merged_vectors(spec.lanes())});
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
