#include "kernels/merge/merge.hpp"

#include <utility>

#include "kernels/model/shape.hpp"
#include "kernels/sort/merge/scalar_merges.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/wide_keys.hpp"

namespace jitsort {
namespace {

// A merge only borrows parts of the kernel for long sorts, and is no reason to tune that.
const Kernel& lender_of_parts(const KernelSource& source) {
  return *source.kernel<Sort>(kMaxTabledSize + 1, 0);
}

// The orders of the types that have no kernels of their own, as far as scalar merges need them.
struct ByteOrder {
  using Rec = uint8_t;

  explicit ByteOrder(const KernelSource& source)
      : flip(static_cast<uint8_t>(OrdinalMap(source.item, source.direction).flip >> 8)) {}
  bool operator()(Rec a, Rec b) const { return (a ^ flip) < (b ^ flip); }

  uint8_t flip;
};

struct WideOrder {
  using Rec = Halves;

  explicit WideOrder(const KernelSource& source)
      : flip(OrdinalMap(source.item, source.direction).flip) {}
  bool operator()(const Rec& a, const Rec& b) const {
    return (a.second ^ flip) < (b.second ^ flip) ||
           (a.second == b.second && (a.first ^ flip) < (b.first ^ flip));
  }

  uint64_t flip;
};

template <class Visit>
auto visit_converted(const ItemLayout& type, const KernelSource& source, Visit visit) {
  return type.form == Form::widened ? visit(ByteOrder(source)) : visit(WideOrder(source));
}

// Floats in the four stretches of their stable order. Within the second and the fourth, all tie.
template <class S>
class FloatStretches {
 public:
  enum : unsigned { kBeforeZeros, kZeros, kAfterZeros, kNans, kCount };

  explicit FloatStretches(OrdinalMap map)
      : shape_(map),
        first_zero_(
            std::min(shape_.ordinal_of(keyed(0)), shape_.ordinal_of(keyed(sign_bit(sizeof(Key)))))),
        first_nan_(static_cast<Key>(2 * map.bias)) {}

  [[nodiscard]] unsigned stretch_of(const typename S::Rec& item) const {
    const Key ordinal = shape_.ordinal_of(item);
    return unsigned{ordinal >= first_zero_} + unsigned{ordinal > first_zero_ + 1U} +
           unsigned{ordinal >= first_nan_};
  }

  static bool all_tie(unsigned stretch) { return stretch == kZeros || stretch == kNans; }

  [[nodiscard]] bool tie(const typename S::Rec& a, const typename S::Rec& b) const {
    return all_tie(stretch_of(a)) && stretch_of(a) == stretch_of(b);
  }

  // Cuts the stretch off the front of the run.
  SortedRun take(SortedRun& run, unsigned stretch, const Merger& merger) const {
    const RunOf<S> items = typed_run<S>(run);
    const size_t n =
        first_to_fail(0, run.n, [&](size_t i) { return stretch_of(items[i]) <= stretch; });
    return {std::exchange(run, merger.after(run, n)).items, n};
  }

 private:
  using Key = typename S::Key;

  static typename S::Rec keyed(uint64_t key) {
    typename S::Rec item{};
    item.key = static_cast<Key>(key);
    return item;
  }

  S shape_;
  Key first_zero_;
  Key first_nan_;
};

template <class S>
void merge_floats(SortedRun first, SortedRun second, std::byte* out, OrdinalMap ordinals,
                  const Merger& merger) {
  const FloatStretches<S> stretches(ordinals);
  for (unsigned stretch = 0; stretch < stretches.kCount && first.n + second.n != 0; ++stretch) {
    const SortedRun a = stretches.take(first, stretch, merger);
    const SortedRun b = stretches.take(second, stretch, merger);
    if (stretches.all_tie(stretch)) {
      std::copy_n(b.items, b.n * merger.item_bytes,
                  std::copy_n(a.items, a.n * merger.item_bytes, out));
    } else {
      merger.merge(a, b, out);
    }
    out += (a.n + b.n) * merger.item_bytes;
  }
}

template <class S>
size_t find_stable_descent(SortedRun run, const Kernel& lender) {
  const auto* const items = typed_run<S>(run).data();
  const auto next_descent = [&](size_t first) {
    return find_descent(items, first, run.n, S(lender.ordinals),
                        lender.part_if_any(quicksort_part::kScan));
  };
  size_t descent = next_descent(0);
  if constexpr (S::kFloating) {
    const FloatStretches<S> stretches(lender.ordinals);
    while (descent != run.n && stretches.tie(items[descent], items[descent + 1]))
      descent = next_descent(descent + 1);
  }
  return descent;
}

// find(run) gives the index of a descent, or run.n.
template <class Find, class MergeBoth>
std::optional<Descent> check_then(SortedRun first, SortedRun second, Find find, MergeBoth merge) {
  if (const size_t index = find(first); index != first.n) return Descent{0, index};
  if (const size_t index = find(second); index != second.n) return Descent{1, index};
  merge();
  return std::nullopt;
}

}  // namespace

std::optional<Descent> merge_if_sorted(const ItemLayout& type, SortedRun first, SortedRun second,
                                       void* out, const KernelSource& source) {
  if (type.form != Form::native) {
    return visit_converted(type, source, [&]<class S>(S less) {
      return check_then(
          first, second,
          [&](SortedRun run) { return find_descent(typed_run<S>(run).data(), 0, run.n, less, {}); },
          [&] {
            merge_without_vectors(typed_run<S>(first), typed_run<S>(second),
                                  static_cast<typename S::Rec*>(out), less);
          });
    });
  }
  const Kernel& lender = lender_of_parts(source);
  const Merger merger(type.id, lender.ordinals, lender.part_if_any(quicksort_part::kMerge));
  return visit_shape(type.id, [&]<class S>() {
    return check_then(
        first, second, [&](SortedRun run) { return find_stable_descent<S>(run, lender); },
        [&] {
          if constexpr (S::kFloating) {
            merge_floats<S>(first, second, static_cast<std::byte*>(out), lender.ordinals, merger);
          } else {
            merger.merge(first, second, static_cast<std::byte*>(out));
          }
        });
  });
}

}  // namespace jitsort
