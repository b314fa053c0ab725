// Leave to use threads. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <jitsort/detail/types.hpp>

namespace jitsort {

// Without it, no call starts a thread. The fields mean what jitsort_threads' do.
struct Threads {
  size_t count = 0;
  std::function<void(size_t workers, const std::function<void(size_t index)>& work)> executor{};
};

namespace detail {

// Calls a C function with these leading arguments, then the type, the order and the threads.
template <class T, class Function, class... Leading>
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
}  // namespace jitsort
