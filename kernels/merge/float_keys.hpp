// Floats in the stable order. Kernels go by ordinals, which also order the zeros and the NaNs.
#pragma once

#include <utility>

#include "kernels/model/shape.hpp"
#include "kernels/sort/merge/scalar_merges.hpp"

namespace jitsort {

template <class S>
class FloatMerge {
 public:
  using Rec = typename S::Rec;

  explicit FloatMerge(OrdinalMap map)
      : shape_(map),
        first_zero_(
            std::min(shape_.ordinal_of(keyed(0)), shape_.ordinal_of(keyed(sign_bit(sizeof(Key)))))),
        first_nan_(static_cast<Key>(2 * map.bias)) {}

  // Whether both are zeros, or both NaNs.
  [[nodiscard]] bool tie(const Rec& a, const Rec& b) const {
    return (is_zero(a) && is_zero(b)) || (is_nan(a) && is_nan(b));
  }

  // The zeros and the NaNs are copied, and what lies round them is merged.
  void merge(SortedRun first, SortedRun second, std::byte* out, const Merger& merger) const {
    const auto take = [&](SortedRun& run, size_t n) {
      return SortedRun{std::exchange(run, merger.after(run, n)).items, n};
    };
    const auto merge_next = [&](size_t of_first, size_t of_second) {
      merger.merge(take(first, of_first), take(second, of_second), out);
      out += (of_first + of_second) * sizeof(Rec);
    };
    const auto copy_next = [&](SortedRun& run, size_t n) {
      if (n != 0) out = std::copy_n(take(run, n).items, n * sizeof(Rec), out);
    };
    if (first.n == 0 || second.n == 0) {
      copy_next(first, first.n);
      return copy_next(second, second.n);
    }
    const std::array<size_t, 2> before = count_before_zeros({first, second});
    // The merger would itself cut pairs here, after a search of its own.
    constexpr bool kIsPair = sizeof(Rec) > sizeof(Key);
    if (kIsPair || has_zero_at(first, before[0]) || has_zero_at(second, before[1])) {
      merge_next(before[0], before[1]);
      copy_next(first, count_below(first, first_zero_ + 2));
      copy_next(second, count_below(second, first_zero_ + 2));
    }
    merge_next(count_below(first, first_nan_), count_below(second, first_nan_));
    copy_next(first, first.n);
    copy_next(second, second.n);
  }

 private:
  using Key = typename S::Key;

  static Rec keyed(uint64_t key) {
    Rec item{};
    item.key = static_cast<Key>(key);
    return item;
  }

  static bool is_zero(const Rec& item) { return static_cast<Key>(item.key << 1) == 0; }
  [[nodiscard]] bool is_nan(const Rec& item) const { return shape_.ordinal_of(item) >= first_nan_; }

  static bool has_zero_at(SortedRun run, size_t index) {
    return index < run.n && is_zero(typed_run<S>(run)[index]);
  }

  [[nodiscard]] size_t count_below(SortedRun run, Key ordinal) const {
    return count_leading(
        run.n, [&](size_t i) { return shape_.ordinal_of(typed_run<S>(run)[i]) < ordinal; });
  }

  [[nodiscard]] std::array<size_t, 2> count_before_zeros(std::array<SortedRun, 2> runs) const {
    return each_first_to_fail<2>({{{0, runs[0].n}, {0, runs[1].n}}}, [&](size_t run, size_t i) {
      return shape_.ordinal_of(typed_run<S>(runs[run])[i]) < first_zero_;
    });
  }

  S shape_;
  Key first_zero_;
  Key first_nan_;
};

}  // namespace jitsort
