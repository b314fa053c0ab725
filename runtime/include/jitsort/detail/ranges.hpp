// The counterparts of std::ranges. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/arrange.hpp>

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

}  // namespace detail

// Like the standard's, these are objects, and return the end.
namespace ranges {
inline constexpr detail::RangesSort<detail::Goal::sort> sort{};
inline constexpr detail::RangesSort<detail::Goal::stable_sort> stable_sort{};
inline constexpr detail::RangesSelect<detail::Goal::partial_sort> partial_sort{};
inline constexpr detail::RangesSelect<detail::Goal::select> nth_element{};
}  // namespace ranges

}  // namespace jitsort

#endif
