// What a comparator and a projection say about the order, and so which path a sort takes. Include
// <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <jitsort/detail/columns.hpp>
#include <jitsort/detail/moving.hpp>
#include <jitsort/detail/natural_order.hpp>
#include <jitsort/detail/options.hpp>

namespace jitsort {

enum class SortPath {
  kernel,     // a kernel sorts the items where they lie
  packed,     // each item becomes a number, a kernel sorts those, and they become items again
  by_key,     // a kernel orders the keys, and the items follow
  comparator  // a merge sort calls the comparator, or operator<
};

namespace detail {

// 1 for a comparator that is known to mean <, -1 for >, and 0 for any other.
template <class Less, class Key>
constexpr int direction_of() {
  if (is_absent<Less> || std::is_same_v<Less, std::less<Key>>) return 1;
  return std::is_same_v<Less, std::greater<Key>> ? -1 : direction_for_any_key<Less>;
}

template <class Projection>
inline constexpr bool is_identity = is_absent<Projection>;
#if JITSORT_DETAIL_CXX20
template <>
inline constexpr bool is_identity<std::identity> = true;
#endif

template <class Reference, class Projection>
using Projected =
    typename std::conditional_t<is_identity<Projection>, std::enable_if<true, Reference>,
                                std::invoke_result<Projection&, Reference>>::type;

template <class Iterator>
inline constexpr bool is_reversed_array = false;
template <class Base>
inline constexpr bool is_reversed_array<std::reverse_iterator<Base>> = is_contiguous<Base>;

template <class Iterator, class Less, class Projection>
struct Criterion {
  using Key = Bare<Projected<ReferenceOf<Iterator>, Projection>>;
  using Kernel = typename Packing<Key>::Kernel;

  static constexpr int kDirection = direction_of<Less, Key>();
  // Pair and the halves have no operator<. If a program gives them one, only a comparator calls it.
  static constexpr bool kIsOurStruct = std::is_class_v<Key> && is_sortable<Key>;
  static constexpr bool kIsKeyed =
      kDirection != 0 && is_packed<Key> && (!kIsOurStruct || is_absent<Less>);

  // A program may specialise std::less<T> for its own T, and overload < for a pair that holds one.
  // No test at compile time shows that, so there the comparator must confirm the keys' order.
  static constexpr bool kIsTyped =
      std::is_same_v<Less, std::less<Key>> || std::is_same_v<Less, std::greater<Key>>;
  static constexpr bool kIsCertain = kIsKeyed && (!Packing<Key>::kHasUsersType || kIsOurStruct ||
                                                  (std::is_scalar_v<Key> && !kIsTyped));

  static constexpr bool kIsTabled = kDirection != 0 && !is_packed<Key> && has_columns<Key>;

  static constexpr SortPath path() {
    if (!kIsKeyed) return kIsTabled ? SortPath::by_key : SortPath::comparator;
    if (!kIsCertain || !is_identity<Projection> || !gives_objects<Iterator>)
      return SortPath::by_key;
    if (std::is_void_v<Kernel>)
      return Packing<Key>::kIsReversible ? SortPath::packed : SortPath::by_key;
    return is_contiguous<Iterator> || is_reversed_array<Iterator> ? SortPath::kernel
                                                                  : SortPath::packed;
  }

  Less& less;
  Projection& projection;

  template <class Reference>
  [[gnu::always_inline]] constexpr decltype(auto) key_of(Reference&& item) const {
    if constexpr (is_identity<Projection>) {
      return std::forward<Reference>(item);
    } else {
      return std::invoke(projection, std::forward<Reference>(item));
    }
  }

  template <class Reference>
  [[gnu::always_inline]] constexpr auto word_of(Reference&& item, bool descends) const {
    // A copy of a scalar, since it may be volatile.
    using Passed = std::conditional_t<std::is_scalar_v<Key>, Key, const Key&>;
    return Packer<Key>::pack(static_cast<Passed>(key_of(std::forward<Reference>(item))), descends);
  }

  // The order in which the keys must go. A bad one stays bad, for the library to name.
  static constexpr Order order_of_keys(Order order) {
    return static_cast<Order>(static_cast<int>(order) ^ (kDirection < 0 ? 1 : 0));
  }

  // The comparator's answer.
  template <class A, class B>
  [[gnu::always_inline]] constexpr bool operator()(A&& a, B&& b) const {
    if constexpr (kDirection < 0 && holds_described<Key>) {
      return detail::is_naturally_less(key_of(std::forward<B>(b)), key_of(std::forward<A>(a)));
    } else if constexpr (is_absent<Less> || (kDirection > 0 && holds_described<Key>)) {
      return detail::is_naturally_less(key_of(std::forward<A>(a)), key_of(std::forward<B>(b)));
    } else {
      return static_cast<bool>(
          std::invoke(less, key_of(std::forward<A>(a)), key_of(std::forward<B>(b))));
    }
  }

  template <class A, class B>
  [[gnu::always_inline]] constexpr bool has_earlier_word(A&& a, B&& b, bool descends) const {
    const bool falls = descends != (kDirection < 0);
    const auto first = word_of(std::forward<A>(a), falls);
    const auto second = word_of(std::forward<B>(b), falls);
    return falls ? second < first : first < second;
  }

  // The same order as the kernels', NaNs included, for the methods that compare.
  [[nodiscard]] constexpr auto less_for(Order order) const {
    return [self = *this, descends = order != Order::ascending](auto&& a, auto&& b) {
      using A = decltype(a);
      using B = decltype(b);
      constexpr bool kMayHaveNans = kIsCertain && !Packing<Key>::kIsReversible;
      if constexpr (kMayHaveNans && is_sortable<Key>) {
        return self.has_earlier_word(std::forward<A>(a), std::forward<B>(b), descends);
      } else {
        if constexpr (kMayHaveNans) {
          // A pointer among the fields has no number at compile time.
          if (!is_compile_time())
            return self.has_earlier_word(std::forward<A>(a), std::forward<B>(b), descends);
        }
        return descends ? self(std::forward<B>(b), std::forward<A>(a))
                        : self(std::forward<A>(a), std::forward<B>(b));
      }
    };
  }
};

template <class Iterator, class... Given>
using RolesOf = Roles<ReferenceOf<Iterator>, Given..., Absent>;

template <class Iterator, class... Given>
using CriterionOf = Criterion<Iterator, typename RolesOf<Iterator, Given...>::Less,
                              typename RolesOf<Iterator, Given...>::Projection>;

}  // namespace detail
}  // namespace jitsort
