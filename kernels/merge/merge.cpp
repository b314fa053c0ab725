#include "kernels/merge/merge.hpp"

#include "kernels/merge/byte_keys.hpp"
#include "kernels/merge/float_keys.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/wide_keys.hpp"

namespace jitsort {
namespace {

// find(run) gives the index of a descent, or run.n.
template <class Find, class MergeBoth>
std::optional<Descent> check_then(SortedRun first, SortedRun second, Find find, MergeBoth merge) {
  if (const size_t index = find(first); index != first.n) return Descent{0, index};
  if (const size_t index = find(second); index != second.n) return Descent{1, index};
  merge();
  return std::nullopt;
}

template <Direction kDirection>
struct WideOrder {
  using Rec = Halves;

  bool operator()(const Rec& a, const Rec& b) const {
    __extension__ using Wide = unsigned __int128;
    return kDirection == Direction::ascending ? std::bit_cast<Wide>(a) < std::bit_cast<Wide>(b)
                                              : std::bit_cast<Wide>(b) < std::bit_cast<Wide>(a);
  }
};

template <class S>
std::optional<Descent> merge_wide_keys(SortedRun first, SortedRun second, void* out, S less) {
  return check_then(
      first, second,
      [&](SortedRun run) { return find_descent(typed_run<S>(run).data(), 0, run.n, less, {}); },
      [&] {
        RunOf<S> a = typed_run<S>(first);
        RunOf<S> b = typed_run<S>(second);
        auto* keys = static_cast<Halves*>(out);
        if (!merge_by_copying(a, b, keys, less)) merge_without_vectors(a, b, keys, less);
      });
}

template <class S>
std::optional<Descent> merge_natively(SortedRun first, SortedRun second, std::byte* out,
                                      const Kernel& lender, const Merger& merger) {
  const auto descent_from = [&](SortedRun run, size_t start) {
    return find_descent(typed_run<S>(run).data(), start, run.n, S(lender.ordinals),
                        lender.part_if_any(quicksort_part::kScan));
  };
  if constexpr (S::kFloating) {
    const FloatMerge<S> floats(lender.ordinals);
    const auto find = [&](SortedRun run) {
      const RunOf<S> items = typed_run<S>(run);
      size_t index = descent_from(run, 0);
      while (index != run.n && floats.tie(items[index], items[index + 1])) {
        do ++index;
        while (index + 1 != run.n && floats.tie(items[index], items[index + 1]));
        index = descent_from(run, index);
      }
      return index;
    };
    return check_then(first, second, find, [&] { floats.merge(first, second, out, merger); });
  } else {
    return check_then(
        first, second, [&](SortedRun run) { return descent_from(run, 0); },
        [&] { merger.merge(first, second, out); });
  }
}

}  // namespace

std::optional<Descent> merge_if_sorted(const ItemLayout& type, SortedRun first, SortedRun second,
                                       void* out, const KernelSource& source) {
  if (type.form == Form::split) {
    return source.direction == Direction::ascending
               ? merge_wide_keys(first, second, out, WideOrder<Direction::ascending>{})
               : merge_wide_keys(first, second, out, WideOrder<Direction::descending>{});
  }
  // A merge only borrows parts of the kernel for long sorts, and is no reason to tune that.
  const Kernel& lender = *source.kernel<Sort>(kMaxTabledSize + 1, 0);
  const Merger merger(source.item, lender.ordinals, lender.part_if_any(quicksort_part::kMerge));
  if (type.form == Form::widened) {
    const ByteMerge bytes(lender.ordinals);
    return check_then(
        first, second, [&](SortedRun run) { return bytes.find_descent(run); },
        [&] { bytes.merge(first, second, static_cast<uint8_t*>(out), merger); });
  }
  return visit_shape(type.id, [&]<class S>() {
    return merge_natively<S>(first, second, static_cast<std::byte*>(out), lender, merger);
  });
}

}  // namespace jitsort
