// Merges two sorted sequences. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/merging.hpp>

namespace jitsort {
namespace detail {

template <class In1, class End1, class In2, class End2, class Out, class... Given>
JITSORT_DETAIL_CONSTEXPR Out merge_with(In1 first1, const End1& last1, In2 first2,
                                        const End2& last2, Out out, Given&... given) {
  static_assert(!(is_threads<Given> || ...), "jitsort::merge runs on one thread: pass no Threads");
  using Its = RolesOf<In1, Given...>;
  auto&& less = detail::callable_after<Its::kLessAt>(given...);
  auto&& projection = detail::callable_after<Its::kProjectionAt>(given...);
  detail::merge_inputs(detail::merge_input(first1, last1, projection),
                       detail::merge_input(first2, last2, projection), out, less,
                       detail::order_among(given...));
  return out;
}

template <class T>
inline constexpr bool is_iterator = compiles<Increment, T>;

}  // namespace detail

// Among equal keys, those of the first input come first. The options a to c are a comparator, a
// projection and an Order, as for sort. An input that is out of order throws Error before anything
// is written. The forms with `out` return the end of the output.
//
// A type parameter for each end makes this lose to the standard's where an unqualified call finds
// both.
template <class In1, class End1, class In2, class End2, class Out, class A = detail::Absent,
          class B = detail::Absent, class C = detail::Absent,
          detail::If<detail::is_end_for<End1, In1> && detail::is_end_for<End2, In2>> = 0>
JITSORT_DETAIL_CONSTEXPR Out merge(In1 first1, End1 last1, In2 first2, End2 last2, Out out,
                                   A a = {}, B b = {}, C c = {}) {
  return detail::merge_with(std::move(first1), last1, std::move(first2), last2, std::move(out), a,
                            b, c);
}

// This one wins, since the standard's would take the Order for a comparator.
template <class In1, class In2, class Out>
JITSORT_DETAIL_CONSTEXPR Out merge(In1 first1, In1 last1, In2 first2, In2 last2, Out out,
                                   Order order) {
  return detail::merge_with(first1, last1, first2, last2, std::move(out), order);
}

template <class Policy, class In1, class End1, class In2, class End2, class Out,
          class Less = detail::Absent,
          detail::If<detail::is_policy<Policy> && detail::is_end_for<End1, In1>> = 0>
Out merge(Policy, In1 first1, End1 last1, In2 first2, End2 last2, Out out, Less less = {}) {
  return detail::merge_with(first1, last1, first2, last2, std::move(out), less);
}

template <class T, detail::If<detail::is_sortable<T>> = 0>
T* merge(const T* first, size_t first_n, const T* second, size_t second_n, T* out,
         Order order = Order::ascending) {
  detail::check(jitsort_merge(first, first_n, second, second_n, out, detail::raw_type<T>,
                              detail::raw(order)));
  return out + first_n + second_n;
}

template <class Range1, class Range2, class Out, class A = detail::Absent, class B = detail::Absent,
          class C = detail::Absent,
          detail::If<detail::is_range<Range1> && detail::is_range<Range2> &&
                     detail::is_iterator<Out> && !detail::is_iterator<A>> = 0>
JITSORT_DETAIL_CONSTEXPR Out merge(Range1&& first, Range2&& second, Out out, A a = {}, B b = {},
                                   C c = {}) {
  return detail::merge_with(detail::access::begin(first), detail::access::end(first),
                            detail::access::begin(second), detail::access::end(second),
                            std::move(out), a, b, c);
}

template <
    class Range1, class Range2, class A = detail::Absent, class B = detail::Absent,
    class C = detail::Absent,
    detail::If<detail::is_range<Range1> && detail::is_range<Range2> && !detail::is_iterator<A>> = 0>
[[nodiscard]] auto merge(Range1&& first, Range2&& second, A a = {}, B b = {}, C c = {}) {
  using Item =
      std::common_type_t<typename std::iterator_traits<detail::IteratorOf<Range1>>::value_type,
                         typename std::iterator_traits<detail::IteratorOf<Range2>>::value_type>;
  std::vector<Item> merged;
  if constexpr (detail::is_contiguous_range<Range1> && detail::is_contiguous_range<Range2> &&
                std::is_default_constructible_v<Item>) {
    merged.resize(detail::size_of(first) + detail::size_of(second));
    jitsort::merge(first, second, merged.begin(), a, b, c);
  } else {
    jitsort::merge(first, second, std::back_inserter(merged), a, b, c);
  }
  return merged;
}

}  // namespace jitsort
