// The options of a sort, in any order. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <jitsort/detail/threads.hpp>

namespace jitsort::detail {

// An option that was left out, or written as {}.
enum class Absent {};

template <class T>
inline constexpr bool is_absent = std::is_same_v<T, Absent>;
template <class T>
inline constexpr bool is_order = std::is_same_v<T, Order>;
template <class T>
inline constexpr bool is_threads = std::is_base_of_v<Threads, T>;

// What merely converts to an option is left to the fixed signatures, which keep the result alive.
template <class T>
inline constexpr bool is_stand_in =
    !is_order<T> && !is_threads<T> && !std::is_convertible_v<T&, Absent> &&
    (std::is_convertible_v<T&, Order> || std::is_convertible_v<T&, const Threads&>);
template <class... Given>
inline constexpr bool are_options = !(is_stand_in<Given> || ...);

// A comparator or a projection.
template <class T>
inline constexpr bool is_callable =
    !is_absent<T> && !is_order<T> && !is_threads<T> && !is_stand_in<T>;

template <class... Given>
inline constexpr size_t callables_in = (size_t{is_callable<Given>} + ... + 0);

// The callable that `kEarlier` others come before.
template <size_t kEarlier>
constexpr Absent callable_after() {
  return {};
}
template <size_t kEarlier, class First, class... Rest>
constexpr decltype(auto) callable_after([[maybe_unused]] First& first,
                                        [[maybe_unused]] Rest&... rest) {
  if constexpr (is_callable<First> && kEarlier == 0) {
    return first;
  } else {
    return detail::callable_after<kEarlier - size_t{is_callable<First>}>(rest...);
  }
}

template <size_t kEarlier, class... Given>
using CallableAfter = Bare<decltype(callable_after<kEarlier>(std::declval<Given&>()...))>;

// 1 for a comparator that means < for any key, -1 for >, and 0 for any other type.
template <class T>
inline constexpr int direction_for_any_key = 0;
template <>
inline constexpr int direction_for_any_key<std::less<>> = 1;
template <>
inline constexpr int direction_for_any_key<std::greater<>> = -1;
#if JITSORT_DETAIL_CXX20
template <>
inline constexpr int direction_for_any_key<std::ranges::less> = 1;
template <>
inline constexpr int direction_for_any_key<std::ranges::greater> = -1;
#endif

// Which callable is the comparator, and which the projection.
template <class Reference, class Leading, class... Rest>
struct Roles {
  using First = CallableAfter<0, Leading, Rest...>;
  using Second = CallableAfter<1, Leading, Rest...>;

  // Each test is made only where it is needed, since it may compile a generic lambda's body.
  static constexpr bool projection_is_first() {
    if constexpr (is_absent<First> || direction_for_any_key<First> != 0) {
      return false;
    } else if constexpr (!is_absent<Second>) {
      return !std::is_invocable_v<Second&, Reference>;
    } else if constexpr (is_absent<Leading>) {
      return std::is_invocable_v<First&, Reference>;
    } else {
      return !std::is_invocable_v<First&, Reference, Reference>;
    }
  }

  static constexpr bool kIsAlone = !is_absent<Leading> && is_absent<Second>;
  static constexpr size_t kLessAt = projection_is_first() ? 1 : 0;
  static constexpr size_t kProjectionAt = 1 - kLessAt;
  using Less = CallableAfter<kLessAt, Leading, Rest...>;
  using Projection = CallableAfter<kProjectionAt, Leading, Rest...>;
};

struct Manner {
  Order order = Order::ascending;
  const Threads* threads = nullptr;

  template <class Option>
  constexpr void take([[maybe_unused]] Option& option) {
    if constexpr (is_order<Option>) order = option;
    if constexpr (is_threads<Option>) threads = &option;
  }

  [[nodiscard]] constexpr bool descends() const { return order != Order::ascending; }
};

template <class T>
inline constexpr bool is_count = std::is_convertible_v<T&, size_t>;

// Such as std::execution::par, whose header is too large to include.
template <class T>
inline constexpr bool is_policy = std::is_empty_v<T> && !is_range<T> && !compiles<Increment, T>;

// A C array is a pointer too, and the argument after it tells which is meant.
template <class Range, class Next, bool = std::is_array_v<Bare<Range>>>
inline constexpr bool is_range_before = is_range<Range>;
template <class Range, class Next>
inline constexpr bool is_range_before<Range, Next, true> =
    is_range<Range> && !is_count<Next> && !is_end_for<Next, std::decay_t<Range>>;

}  // namespace jitsort::detail
