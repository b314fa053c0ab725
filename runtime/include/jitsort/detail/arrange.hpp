// Sends each call on one array down its path. Include <jitsort/jitsort.hpp>.
// SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/comparator_path.hpp>
#include <jitsort/detail/faults.hpp>
#include <jitsort/detail/in_place.hpp>
#include <jitsort/detail/inline_network.hpp>
#include <jitsort/detail/kernel_paths.hpp>
#include <jitsort/detail/records.hpp>
#include <jitsort/detail/table_path.hpp>

namespace jitsort::detail {

// What a form of call promises. Those on a pointer or a range promise more than the standard does.
enum class Promise { standard, careful };

template <class Iterator>
void check_arguments([[maybe_unused]] Iterator first, size_t n, size_t k) {
  if constexpr (std::is_pointer_v<Iterator>) {
    if (first == nullptr && n != 0) raise(JITSORT_ERROR_ARGUMENT, "data is NULL");
  }
  // No address space has more than 57 bits.
  constexpr size_t kItemBytes = sizeof(ItemOf<Iterator>);
  if (n > (size_t{1} << 57) / kItemBytes)
    refuse("data: ", n, " items of ", kItemBytes,
           " bytes cannot fit in memory; is a count negative?");
  if (k > n) refuse("k is ", k, ", more than the ", n, " items");
}

template <Goal kGoal, class Iterator, class Less>
constexpr void arrange_in_place(Iterator first, size_t n, size_t k, Less less) {
  InPlace<Iterator, Less> items(first, less);
  if constexpr (kGoal == Goal::sort) {
    items.sort(n);
  } else if constexpr (kGoal == Goal::stable_sort) {
    items.stable_sort(0, n);
  } else {
    if (k < n) items.select(n, k);
    if (kGoal == Goal::partial_sort) items.sort(k);
  }
}

// All that does not go straight to a kernel.
template <Goal kGoal, bool kHoldsStill, class Iterator, class By>
void arrange_by_steps(Iterator first, size_t n, size_t k, Manner manner, By by) {
  detail::check_arguments(first, n, k);
  if (n < 2) return;
  if constexpr (By::path() == SortPath::packed) {
    if (detail::sort_packed<kGoal>(first, n, k, {By::order_of_keys(manner.order), manner.threads}))
      return;
  } else if constexpr (kGoal == Goal::partial_sort) {
    if (k != 0 && k != n)
      detail::arrange_in_place<Goal::select>(first, n, k - 1, by.less_for(manner.order));
    return detail::arrange_by_steps<Goal::sort, false>(first, k, 0, manner, by);
  } else if constexpr (kGoal != Goal::select) {
    if constexpr (By::kIsTabled) {
      if (detail::sort_by_columns(first, n, manner, by)) return;
    } else if constexpr (By::path() == SortPath::by_key) {
      if (detail::sort_by_keys(first, n, manner.order, by)) return;
    }
    if constexpr (!By::kIsCertain) {
      if (detail::sort_by_comparator<kHoldsStill>(first, n, manner.descends(), by)) return;
    }
  }
  if constexpr (kHoldsStill) {
    raise(JITSORT_ERROR_MEMORY, "no scratch memory to sort by a comparator");
  } else {
    detail::arrange_in_place<kGoal>(first, n, k, by.less_for(manner.order));
  }
}

template <Goal kGoal, bool kHoldsStill, size_t kFixedSize, class Iterator, class By>
[[gnu::always_inline]] inline void arrange_now(Iterator first, size_t n, size_t k, Manner manner,
                                               By by) {
  if constexpr (By::path() == SortPath::kernel) {
    using Kernel = typename By::Kernel;
    manner.order = By::order_of_keys(manner.order);
    if constexpr (kFixedSize >= 2 && kFixedSize <= most_sorted_inline<Kernel>() &&
                  (kGoal == Goal::sort || !has_visible_ties<Kernel>)) {
      // The library names what is wrong with any other order.
      if (manner.threads == nullptr &&
          (manner.order == Order::ascending || manner.order == Order::descending))
        return InlineSort<Kernel>::template run<kFixedSize>(first, manner.order);
    }
    if constexpr (!std::is_pointer_v<Iterator>) detail::check_arguments(first, n, k);
    detail::sort_by_kernel<kGoal, Kernel>(first, n, k, manner);
  } else {
    detail::arrange_by_steps<kGoal, kHoldsStill>(first, n, k, manner, by);
  }
}

// sort(records, &Record::number). After {} or a comparator, a member is a projection like any
// other.
template <class Iterator, class Its>
constexpr bool sorts_as_records() {
  using Member = typename Its::Projection;
  return Its::kIsAlone && is_number_member_of<Member, ItemOf<Iterator>>;
}

// A careful call with a comparator or a projection is stable. On an array of trivially copyable
// items, its comparator also finds the array unchanged.
template <Goal kAsked, Promise kPromise, size_t kFixedSize = SIZE_MAX, class Iterator,
          class... Given, If<fault_of<Iterator, Given...>() == Fault::none> = 0>
[[gnu::always_inline]] JITSORT_DETAIL_CONSTEXPR void arrange(Iterator first, size_t n,
                                                             [[maybe_unused]] size_t k,
                                                             Given&... given) {
  using Its = RolesOf<Iterator, Given...>;
  using By = CriterionOf<Iterator, Given...>;
  constexpr bool kIsCareful = kPromise == Promise::careful && callables_in<Given...> != 0;
  constexpr Goal kGoal = kIsCareful ? Goal::stable_sort : kAsked;
  constexpr bool kHasPlainArray =
      kIsCareful && std::is_pointer_v<Iterator> && is_movable<ItemOf<Iterator>>;

  Manner manner;
  (manner.take(given), ...);
  auto&& less = detail::callable_after<Its::kLessAt>(given...);
  auto&& projection = detail::callable_after<Its::kProjectionAt>(given...);
  const By by{less, projection};

  if constexpr (JITSORT_DETAIL_CXX20) {
    if (is_compile_time())
      return detail::arrange_in_place<kGoal>(first, n, k, by.less_for(manner.order));
  }
  if constexpr (kHasPlainArray && sorts_as_records<Iterator, Its>()) {
    detail::sort_by_member(first, n, projection, manner.order);
  } else {
    constexpr bool kHoldsStill = kHasPlainArray && !By::kIsCertain;
    detail::arrange_now<kGoal, kHoldsStill, kFixedSize>(first, n, k, manner, by);
  }
}

template <Goal, Promise, size_t = SIZE_MAX, class Iterator, class... Given,
          If<fault_of<Iterator, Given...>() != Fault::none> = 0>
[[noreturn]] void arrange(Iterator, size_t, size_t, Given&...) {
  report<fault_of<Iterator, Given...>()>();
  std::terminate();
}

template <class Range>
using FirstOf = decltype(detail::first_of(std::declval<Range&>()));

template <class Items, bool = is_range<Items>>
struct Start : Same<decltype(detail::unwrapped(std::declval<Items&>()))> {};
template <class Range>
struct Start<Range, true> : Same<FirstOf<Range>> {};

}  // namespace jitsort::detail
