// The counterparts of std::ranges. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/arrange.hpp>
#include <jitsort/detail/merging.hpp>

#if JITSORT_DETAIL_CXX20

namespace jitsort {
namespace detail {

// Returns the end of the items.
template <Goal kGoal, size_t kFixedSize = SIZE_MAX, class Iterator, class End, class... Given>
constexpr Iterator arrange_up_to(const End& last, Iterator first, size_t k, Given&... given) {
  const Iterator end = std::ranges::next(first, last);
  detail::arrange<kGoal, Promise::standard, kFixedSize>(
      detail::unwrapped(first), detail::count_between(first, end), k, given...);
  return end;
}

template <Goal kGoal>
struct RangesSort {
  template <class Iterator, std::sentinel_for<Iterator> End, class A = Absent, class B = Absent,
            class C = Absent, class D = Absent>
  constexpr Iterator operator()(Iterator first, End last, A a = {}, B b = {}, C c = {},
                                D d = {}) const {
    return detail::arrange_up_to<kGoal>(last, first, 0, a, b, c, d);
  }

  template <std::ranges::range Range, class A = Absent, class B = Absent, class C = Absent,
            class D = Absent, If<is_range_before<Range, A>> = 0>
  constexpr std::ranges::borrowed_iterator_t<Range> operator()(Range&& range, A a = {}, B b = {},
                                                               C c = {}, D d = {}) const {
    return detail::arrange_up_to<kGoal, fixed_size_of<Bare<Range>>>(
        std::ranges::end(range), std::ranges::begin(range), 0, a, b, c, d);
  }
};

template <Goal kGoal>
struct RangesSelect {
  template <class Iterator, std::sentinel_for<Iterator> End, class A = Absent, class B = Absent,
            class C = Absent, class D = Absent>
  constexpr Iterator operator()(Iterator first, Iterator place, End last, A a = {}, B b = {},
                                C c = {}, D d = {}) const {
    return detail::arrange_up_to<kGoal>(last, first, detail::count_between(first, place), a, b, c,
                                        d);
  }

  template <std::ranges::range Range, class A = Absent, class B = Absent, class C = Absent,
            class D = Absent, If<is_range_before<Range, A>> = 0>
  constexpr std::ranges::borrowed_iterator_t<Range> operator()(Range&& range,
                                                               IteratorOf<Range> place, A a = {},
                                                               B b = {}, C c = {}, D d = {}) const {
    const auto first = std::ranges::begin(range);
    return detail::arrange_up_to<kGoal>(std::ranges::end(range), first,
                                        detail::count_between(first, place), a, b, c, d);
  }
};

// As std::ranges::merge_result, whose header is too large to include, and to which it converts.
template <class In1, class In2, class Out>
struct MergeResult {
  In1 in1;
  In2 in2;
  Out out;

  template <template <class, class, class> class Result, class A, class B, class C>
  requires requires(In1 a, In2 b, Out c) { Result<A, B, C>{.in1 = a, .in2 = b, .out = c}; }
  constexpr operator Result<A, B, C>() const { return {in1, in2, out}; }
};

// An Order may stand in the comparator's place.
struct RangesMerge {
  template <std::input_iterator In1, std::sentinel_for<In1> End1, std::input_iterator In2,
            std::sentinel_for<In2> End2, std::weakly_incrementable Out, class Less = Absent,
            class Projection1 = Absent, class Projection2 = Absent>
  constexpr MergeResult<In1, In2, Out> operator()(In1 first1, End1 last1, In2 first2, End2 last2,
                                                  Out out, Less less = {},
                                                  Projection1 projection1 = {},
                                                  Projection2 projection2 = {}) const {
    auto&& comparator = detail::callable_after<0>(less);
    detail::merge_inputs(detail::merge_input(first1, last1, projection1),
                         detail::merge_input(first2, last2, projection2), out, comparator,
                         detail::order_among(less));
    return {std::move(first1), std::move(first2), std::move(out)};
  }

  template <std::ranges::input_range Range1, std::ranges::input_range Range2,
            std::weakly_incrementable Out, class Less = Absent, class Projection1 = Absent,
            class Projection2 = Absent, If<!is_end_for<Less, Out>> = 0>
  constexpr MergeResult<std::ranges::borrowed_iterator_t<Range1>,
                        std::ranges::borrowed_iterator_t<Range2>, Out>
  operator()(Range1&& first, Range2&& second, Out out, Less less = {}, Projection1 projection1 = {},
             Projection2 projection2 = {}) const {
    auto ends = (*this)(std::ranges::begin(first), std::ranges::end(first),
                        std::ranges::begin(second), std::ranges::end(second), std::move(out),
                        std::move(less), std::move(projection1), std::move(projection2));
    return {std::move(ends.in1), std::move(ends.in2), std::move(ends.out)};
  }
};

}  // namespace detail

// Like the standard's, these are objects, and return the end.
namespace ranges {
inline constexpr detail::RangesSort<detail::Goal::sort> sort{};
inline constexpr detail::RangesSort<detail::Goal::stable_sort> stable_sort{};
inline constexpr detail::RangesSelect<detail::Goal::partial_sort> partial_sort{};
inline constexpr detail::RangesSelect<detail::Goal::select> nth_element{};
inline constexpr detail::RangesMerge merge{};
}  // namespace ranges

}  // namespace jitsort

#endif
