// What a comparator and a projection say about the order, and so which path a sort takes. Include
// <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <jitsort/detail/moving.hpp>
#include <jitsort/detail/options.hpp>
#include <jitsort/detail/packing.hpp>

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

template <class Key>
constexpr bool has_natural_order() {
  if constexpr (is_described<Bare<Key>>) {
    return true;
  } else {
    return std::is_invocable_v<std::less<>, Key, Key>;
  }
}

template <class A, class B>
[[gnu::always_inline]] constexpr bool is_naturally_less(A&& a, B&& b) {
  using Key = Bare<A>;
  if constexpr (is_described<Key>) {
    return detail::is_naturally_less(SortKey<Key>::of(a), SortKey<Key>::of(b));
  } else {
    return static_cast<bool>(std::less<>{}(std::forward<A>(a), std::forward<B>(b)));
  }
}

template <class Iterator, class Less, class Projection>
struct Criterion {
  using Item = ItemOf<Iterator>;
  using KeyReference = Projected<ReferenceOf<Iterator>, Projection>;
  using Key = Bare<KeyReference>;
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

  static constexpr SortPath path() {
    if (!kIsKeyed) return SortPath::comparator;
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
    return Packer<Key>::pack(key_of(std::forward<Reference>(item)), descends);
  }

  // The order in which the keys must go. A bad one stays bad, for the library to name.
  static constexpr Order order_of_keys(Order order) {
    return static_cast<Order>(static_cast<int>(order) ^ (kDirection < 0 ? 1 : 0));
  }

  // The comparator's answer.
  template <class A, class B>
  [[gnu::always_inline]] constexpr bool operator()(A&& a, B&& b) const {
    if constexpr (kDirection < 0 && is_described<Key>) {
      return detail::is_naturally_less(key_of(std::forward<B>(b)), key_of(std::forward<A>(a)));
    } else if constexpr (is_absent<Less> || (kDirection > 0 && is_described<Key>)) {
      return detail::is_naturally_less(key_of(std::forward<A>(a)), key_of(std::forward<B>(b)));
    } else {
      return static_cast<bool>(
          std::invoke(less, key_of(std::forward<A>(a)), key_of(std::forward<B>(b))));
    }
  }

  // The same order as the kernels', for the methods that compare.
  [[nodiscard]] constexpr auto less_for(Order order) const {
    const bool descends = order != Order::ascending;
    return [self = *this, descends](auto&& a, auto&& b) {
      // Reversible keys have no NaNs, and their own < also takes pointers at compile time.
      if constexpr (kIsCertain && !Packing<Key>::kIsReversible) {
        const bool falls = descends != (kDirection < 0);
        const auto first = self.word_of(std::forward<decltype(a)>(a), falls);
        const auto second = self.word_of(std::forward<decltype(b)>(b), falls);
        return falls ? second < first : first < second;
      } else {
        return descends ? self(std::forward<decltype(b)>(b), std::forward<decltype(a)>(a))
                        : self(std::forward<decltype(a)>(a), std::forward<decltype(b)>(b));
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
