// Calls that cannot work. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/criterion.hpp>

namespace jitsort::detail {

enum class Fault {
  none,
  no_random_access,
  immovable,
  too_many_callables,
  unknown_option,
  no_order,
  wrong_comparator,
  answer_not_bool
};

template <class Iterator>
constexpr Fault fault_of_items() {
  if constexpr (!compiles<Jump, Iterator>) {
    return Fault::no_random_access;
  } else {
    return can_move<Iterator> ? Fault::none : Fault::immovable;
  }
}

template <class Reference, class Less, class Projection>
constexpr Fault fault_of_callables() {
  if constexpr (!compiles<Projected, Reference, Projection>) {
    return Fault::unknown_option;
  } else {
    using Key = Projected<Reference, Projection>;
    if constexpr (std::is_void_v<Key>) {
      return Fault::unknown_option;
    } else if constexpr (is_absent<Less>) {
      return is_sortable<Bare<Key>> || has_natural_order<Key> ? Fault::none : Fault::no_order;
    } else if constexpr (holds_described<Bare<Key>> && direction_of<Less, Bare<Key>>() != 0) {
      return Fault::none;
    } else if constexpr (!std::is_invocable_v<Less&, Key, Key>) {
      return direction_for_any_key<Less> != 0 ? Fault::no_order : Fault::wrong_comparator;
    } else {
      return std::is_constructible_v<bool, std::invoke_result_t<Less&, Key, Key>>
                 ? Fault::none
                 : Fault::answer_not_bool;
    }
  }
}

template <class Iterator, class... Given>
constexpr Fault fault_of() {
  if constexpr (fault_of_items<Iterator>() != Fault::none) {
    return fault_of_items<Iterator>();
  } else if constexpr (callables_in<Given...> > 2) {
    return Fault::too_many_callables;
  } else {
    using Its = RolesOf<Iterator, Given...>;
    return fault_of_callables<ReferenceOf<Iterator>, typename Its::Less,
                              typename Its::Projection>();
  }
}

template <Fault kFault>
constexpr void report() {
  static_assert(kFault != Fault::no_random_access,
                "jitsort needs random access: call a list's own sort(), or copy the items into a "
                "std::vector");
  static_assert(kFault != Fault::immovable,
                "jitsort cannot move these items: pass a range that is not const, of items that "
                "can be swapped, or sort pointers to them");
  static_assert(kFault != Fault::too_many_callables,
                "jitsort takes one comparator and one projection: join several keys with "
                "std::tie");
  static_assert(kFault != Fault::unknown_option,
                "jitsort cannot call this option with one item or with two: pass a comparator, a "
                "projection that returns the key, jitsort::Order or jitsort::Threads");
  static_assert(kFault != Fault::no_order,
                "jitsort finds no order for this type: define operator< or operator<=>, pass a "
                "comparator or a projection, or specialise jitsort::SortKey");
  static_assert(kFault != Fault::wrong_comparator,
                "jitsort cannot call the comparator with two keys: make its parameters take what "
                "the projection returns");
  static_assert(kFault != Fault::answer_not_bool,
                "the comparator must return bool: write a < b, not a <=> b; a three-way "
                "comparator is for jitsort_sort_with");
}

// As a result, it makes `requires { jitsort::sort(list); }` false, so that generic code can choose
// another way. A real call still gets the message above.
struct CannotSort {
  ~CannotSort() = delete;
};

// It calls no comparator, whose body might not compile for a candidate that loses anyway.
template <class Iterator, class... Given>
constexpr bool can_sort() {
  if constexpr (callables_in<Given...> == 0) {
    return fault_of<Iterator>() == Fault::none;
  } else {
    return fault_of_items<Iterator>() == Fault::none;
  }
}

template <class Iterator, class... Given>
using VoidIfSortable = std::conditional_t<can_sort<Iterator, Given...>(), void, CannotSort>;

}  // namespace jitsort::detail
