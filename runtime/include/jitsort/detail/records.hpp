// The caller's own structs. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/stable.hpp>

namespace jitsort {

namespace detail {

template <class T, class Less, bool kAscends>
int compare_by(const void* earlier, const void* later, void* less) {
  const T& a = *static_cast<const T*>(kAscends ? later : earlier);
  const T& b = *static_cast<const T*>(kAscends ? earlier : later);
  return std::invoke(*static_cast<Less*>(less), a, b) ? 1 : 0;
}

// An enumeration sorts as its underlying type.
template <class K>
using NumberOf = typename std::conditional_t<std::is_enum_v<K>, std::underlying_type<K>,
                                             std::remove_cv<K>>::type;

template <class By, class T>
concept Criterion = std::is_member_object_pointer_v<By> || std::invocable<By&, const T&, const T&>;

}  // namespace detail

// A row format known only at run time. Nothing in it needs alignment.
struct RecordLayout {
  size_t size;
  size_t key_offset;
  Type key_type;
};

inline void sort_records(void* data, size_t n, const RecordLayout& layout,
                         Order order = Order::ascending) {
  detail::check(jitsort_sort_records(data, n, layout.size, layout.key_offset,
                                     static_cast<jitsort_type>(layout.key_type),
                                     detail::raw(order)));
}

// By a member, as in sort(points, &Point::x), or by any `less`. Both are stable. If `less` throws,
// the items are as they were.
template <class T, detail::Criterion<T> By>
void sort(T* data, size_t n, By by, Order order = Order::ascending) {
  static_assert(Movable<T>,
                "jitsort moves items as bytes: they must be trivially copyable, and not const");
  if constexpr (std::is_member_object_pointer_v<By>) {
    using Key = detail::NumberOf<std::remove_reference_t<decltype(data->*by)>>;
    static_assert(
        Sortable<Key> && !requires(Key key) { key.value; },
        "the member must be a number; use a comparator");
    const auto address = [](const volatile void* object) {
      return reinterpret_cast<uintptr_t>(object);
    };
    const size_t offset = n == 0 || data == nullptr ? 0 : address(&(data->*by)) - address(data);
    sort_records(data, n, {sizeof(T), offset, type_of<Key>}, order);
  } else {
    static_assert(std::is_same_v<std::invoke_result_t<By&, const T&, const T&>, bool>,
                  "`less` must return bool; a three-way comparator is for jitsort_sort_with");
    detail::check(jitsort_sort_with(data, n, sizeof(T),
                                    order == Order::ascending ? detail::compare_by<T, By, true>
                                                              : detail::compare_by<T, By, false>,
                                    std::addressof(by)));
  }
}

template <detail::Contiguous Range, detail::Criterion<detail::ElementOf<Range>> By>
void sort(Range&& range, By by, Order order = Order::ascending) {
  jitsort::sort(std::ranges::data(range), std::ranges::size(range), std::move(by), order);
}

// The same two, for those who would rather say so.
template <class T, detail::Criterion<T> By>
void stable_sort(T* data, size_t n, By by, Order order = Order::ascending) {
  jitsort::sort(data, n, std::move(by), order);
}

template <detail::Contiguous Range, detail::Criterion<detail::ElementOf<Range>> By>
void stable_sort(Range&& range, By by, Order order = Order::ascending) {
  jitsort::sort(range, std::move(by), order);
}

}  // namespace jitsort
