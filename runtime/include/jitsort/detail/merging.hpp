// Sends each merge down its path. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/criterion.hpp>

namespace jitsort::detail {

// One input of a merge. The merge leaves `next` at its end.
template <class Iterator, class End, class Projection>
struct MergeInput {
  using Item = Bare<ReferenceOf<Iterator>>;
  using Projector = Criterion<Iterator, Absent, Projection>;
  using Key = typename Projector::Key;

  template <class I>
  using Category = If<std::is_base_of_v<std::forward_iterator_tag,
                                        typename std::iterator_traits<I>::iterator_category>>;
#if JITSORT_DETAIL_CXX20
  static constexpr bool kIsRereadable =
      std::forward_iterator<Iterator> || compiles<Category, Iterator>;
#else
  static constexpr bool kIsRereadable = compiles<Category, Iterator>;
#endif
  static constexpr bool kIsArray = is_contiguous<Iterator> && gives_objects<Iterator>;
  static constexpr bool kIsPlainArray = kIsArray && is_identity<Projection>;

  Iterator& next;
  const End& last;
  Projection& projection;

  [[nodiscard]] constexpr size_t size() const { return detail::count_between(next, last); }

  template <class Reference>
  constexpr decltype(auto) key_of(Reference& item) const {
    Absent none{};
    return Projector{none, projection}.key_of(item);
  }
};

template <class Iterator, class End, class Projection>
constexpr MergeInput<Iterator, End, Projection> merge_input(Iterator& next, const End& last,
                                                            Projection& projection) {
  return {next, last, projection};
}

template <class First, class Second, class Less>
constexpr bool merges_by_kernel() {
  using Item = typename First::Item;
  if constexpr (First::kIsPlainArray && Second::kIsPlainArray &&
                std::is_same_v<Item, typename Second::Item>) {
    return Criterion<Item*, Less, Absent>::path() == SortPath::kernel &&
           std::is_default_constructible_v<Item>;
  } else {
    return false;
  }
}

template <class Out, class Item, bool = is_contiguous<Out>>
inline constexpr bool is_array_of = false;
template <class Out, class Item>
inline constexpr bool is_array_of<Out, Item, true> = std::is_same_v<ItemOf<Out>, Item>;

template <class Less, class First, class Second, class Out>
void merge_by_kernel(First first, Second second, Out& out, Order order) {
  using Item = typename First::Item;
  using By = Criterion<Item*, Less, Absent>;
  const size_t first_n = first.size();
  const size_t second_n = second.size();
  const auto merge_to = [&](Item* items) {
    check(jitsort_merge(detail::address_of(first.next), first_n, detail::address_of(second.next),
                        second_n, items, raw_type<typename By::Kernel>,
                        raw(By::order_of_keys(order))));
  };
  if constexpr (is_array_of<Out, Item>) {
    merge_to(detail::address_of(out));
    out = detail::advanced(out, first_n + second_n);
  } else {
    std::vector<Item> merged(first_n + second_n);
    merge_to(merged.data());
    for (const Item& item : merged) {
      *out = item;
      ++out;
    }
  }
  first.next = detail::advanced(first.next, first_n);
  second.next = detail::advanced(second.next, second_n);
}

template <class Input, class Precedes>
constexpr void check_order(Input input, const Precedes& precedes, const char* complaint) {
  if (!(input.next != input.last)) return;
  auto earlier = input.next;
  auto later = earlier;
  for (size_t index = 0; ++later != input.last; ++earlier, ++index) {
    auto&& item = *earlier;
    auto&& next = *later;
    if (precedes(input.key_of(next), input.key_of(item)))
      refuse(complaint, index, " sorts after item ", index + 1);
  }
}

template <class Input, class Out>
void check_apart(Input input, const Out& out, size_t out_n, const char* complaint) {
  constexpr size_t kBytes = bytes_of<typename Input::Item>;
  const uintptr_t distance = reinterpret_cast<uintptr_t>(detail::address_of(out)) -
                             reinterpret_cast<uintptr_t>(detail::address_of(input.next));
  if (input.size() != 0 && (distance < input.size() * kBytes || -distance < out_n * kBytes))
    raise(JITSORT_ERROR_ARGUMENT, complaint);
}

template <class Input, class Out>
constexpr void move_on(Input input, Out& out) {
  *out = *input.next;
  ++out;
  ++input.next;
}

template <class First, class Second, class Out, class Precedes>
constexpr void merge_by_comparing(First first, Second second, Out& out, const Precedes& precedes) {
  if constexpr (First::kIsArray && Second::kIsArray && is_array_of<Out, typename First::Item> &&
                is_array_of<Out, typename Second::Item>) {
    if (!is_compile_time()) {
      const size_t n = first.size() + second.size();
      detail::check_apart(first, out, n, "the first array and out overlap");
      detail::check_apart(second, out, n, "the second array and out overlap");
    }
  }
  // A comparator for keys of two types need not take two of one.
  if constexpr (std::is_same_v<typename First::Key, typename Second::Key>) {
    if constexpr (First::kIsRereadable)
      detail::check_order(first, precedes, "the first array is not in order: item ");
    if constexpr (Second::kIsRereadable)
      detail::check_order(second, precedes, "the second array is not in order: item ");
  }
  while (first.next != first.last && second.next != second.last) {
    auto&& of_first = *first.next;
    auto&& of_second = *second.next;
    if (precedes(second.key_of(of_second), first.key_of(of_first))) {
      detail::move_on(second, out);
    } else {
      detail::move_on(first, out);
    }
  }
  while (first.next != first.last) detail::move_on(first, out);
  while (second.next != second.last) detail::move_on(second, out);
}

constexpr Absent order_among() { return {}; }
template <class First, class... Rest>
constexpr auto order_among([[maybe_unused]] First& first, [[maybe_unused]] Rest&... rest) {
  if constexpr (is_order<First>) {
    return first;
  } else {
    return detail::order_among(rest...);
  }
}

// Leaves `out` at the end of the output. Without an Order, no keys are compared the other way
// round.
template <class First, class Second, class Out, class Less, class MaybeOrder>
JITSORT_DETAIL_CONSTEXPR void merge_inputs(First first, Second second, Out& out, Less& less,
                                           MaybeOrder given) {
  const auto order = static_cast<Order>(given);
  if constexpr (merges_by_kernel<First, Second, Less>()) {
    if (!is_compile_time()) return detail::merge_by_kernel<Less>(first, second, out, order);
  }
  if constexpr (JITSORT_DETAIL_CXX20 || !merges_by_kernel<First, Second, Less>()) {
    Absent none{};
    const Criterion<typename First::Key*, Less, Absent> by{less, none};
    if constexpr (std::is_same_v<typename First::Key, typename Second::Key>) {
      detail::merge_by_comparing(first, second, out, by.less_for(order));
    } else if constexpr (std::is_same_v<MaybeOrder, Absent>) {
      detail::merge_by_comparing(first, second, out, by);
    } else {
      detail::merge_by_comparing(first, second, out, [&](auto&& a, auto&& b) {
        return order == Order::ascending ? by(a, b) : by(b, a);
      });
    }
  }
}

}  // namespace jitsort::detail
