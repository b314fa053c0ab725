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

template <class By, class T>
concept Criterion = std::is_member_object_pointer_v<By> || std::predicate<By, const T&, const T&>;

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

// By a member, stably: sort(points, &Point::x).
template <Movable T, class K, class Owner>
requires std::derived_from<T, Owner> && Sortable<std::remove_cv_t<K>>
void sort(T* data, size_t n, K Owner::*key, Order order = Order::ascending) {
  const auto address = [](const volatile void* object) {
    return reinterpret_cast<uintptr_t>(object);
  };
  const size_t offset = n == 0 || data == nullptr ? 0 : address(&(data->*key)) - address(data);
  sort_records(data, n, {sizeof(T), offset, type_of<std::remove_cv_t<K>>}, order);
}

// By any `less`, stably. If it throws, the items are as they were.
template <Movable T, std::predicate<const T&, const T&> Less>
void sort(T* data, size_t n, Less less, Order order = Order::ascending) {
  detail::check(jitsort_sort_with(data, n, sizeof(T),
                                  order == Order::ascending ? detail::compare_by<T, Less, true>
                                                            : detail::compare_by<T, Less, false>,
                                  std::addressof(less)));
}

template <MovableRange Range, detail::Criterion<detail::ElementOf<Range>> By>
void sort(Range&& range, By by, Order order = Order::ascending) {
  jitsort::sort(std::ranges::data(range), std::ranges::size(range), std::move(by), order);
}

}  // namespace jitsort
