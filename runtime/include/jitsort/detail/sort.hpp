// One array. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include <jitsort/detail/inline_network.hpp>
#include <jitsort/detail/types.hpp>
#include <memory>

namespace jitsort {

template <Sortable T>
void sort(T* data, size_t n, Order order = Order::ascending) {
  detail::check(jitsort_sort(data, n, detail::raw_type<T>, detail::raw(order)));
}

// Two type parameters make this lose to std::sort where an unqualified call finds both. That one
// heeds the caller's operator<.
template <SortableIterator Iterator, std::same_as<Iterator> End>
void sort(Iterator first, End last, Order order = Order::ascending) {
  jitsort::sort(std::to_address(first), static_cast<size_t>(last - first), order);
}

template <SortableRange Range>
void sort(Range&& range, Order order = Order::ascending) {
  constexpr size_t kSize = detail::fixed_size_of<std::remove_cvref_t<Range>>;
  if constexpr (kSize >= 2 && kSize <= detail::most_sorted_inline<detail::ElementOf<Range>>()) {
    // The library names what is wrong with any other order.
    if (order == Order::ascending || order == Order::descending)
      return detail::InlineSort<detail::ElementOf<Range>>::template run<kSize>(
          std::ranges::data(range), order);
  }
  jitsort::sort(std::ranges::data(range), std::ranges::size(range), order);
}

// Leave to use threads; without it, no call starts one. The fields mean what jitsort_threads' do.
struct Threads {
  size_t count = 0;
  std::function<void(size_t workers, const std::function<void(size_t index)>& work)> executor{};
};

namespace detail {

// Calls a C function with these leading arguments, then the type, the order and the threads.
template <Sortable T, class Function, class... Leading>
void call_with(const Threads& threads, Order order, Function function, Leading... leading) {
  const auto execute = [&](size_t workers, jitsort_task_fn work, void* context) {
    threads.executor(workers, [=](size_t index) { work(context, index); });
  };
  Callback<decltype(execute)> executor{execute, {}};
  jitsort_threads leave{sizeof leave, threads.count, nullptr, &executor};
  if (threads.executor) {
    leave.executor = [](size_t workers, jitsort_task_fn work, void* context, void* user) {
      (*static_cast<decltype(executor)*>(user))(workers, work, context);
    };
  }
  executor.finish(function(leading..., detail::raw_type<T>, detail::raw(order), &leave));
}

}  // namespace detail

template <Sortable T>
void sort(T* data, size_t n, const Threads& threads, Order order = Order::ascending) {
  detail::call_with<T>(threads, order, jitsort_sort_threaded, data, n);
}

template <SortableRange Range>
void sort(Range&& range, const Threads& threads, Order order = Order::ascending) {
  jitsort::sort(std::ranges::data(range), std::ranges::size(range), threads, order);
}

}  // namespace jitsort
