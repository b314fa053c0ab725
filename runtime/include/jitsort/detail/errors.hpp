// From statuses to exceptions. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/jitsort.h>
#include <cstdio>
#include <exception>
#include <stdexcept>

namespace jitsort {

// The library exports only C, so no file can be the home of this vtable.
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wweak-vtables"
#endif
class Error : public std::runtime_error {
 public:
  Error(jitsort_status status, const char* message)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] jitsort_status status() const noexcept { return status_; }

 private:
  jitsort_status status_;
};
#ifdef __clang__
#pragma clang diagnostic pop
#endif

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void raise(jitsort_status status,
                                                         const char* message) {
#ifdef __cpp_exceptions
  throw Error(status, message);
#else
  // The linker may give this copy to files that do have exceptions, so it throws where it can.
#if defined(__GLIBCXX__) && defined(__cpp_rtti)
  if (const std::exception_ptr error = std::make_exception_ptr(Error(status, message)))
    std::rethrow_exception(error);
#endif
  std::fprintf(stderr, "jitsort: error %d: %s\n", status, message);
  std::terminate();
#endif
}

[[noreturn, gnu::cold, gnu::noinline]] inline void raise(jitsort_status status) {
  raise(status, jitsort_last_error());
}

inline void check(jitsort_status status) {
  if (status != JITSORT_OK) raise(status);
}

// Refuses two numbers that do not go together. The words stand before, between and after them.
[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(const char* before, size_t first,
                                                          const char* between, size_t second,
                                                          const char* after = "") {
  char message[160];
  std::snprintf(message, sizeof message, "%s%zu%s%zu%s", before, first, between, second, after);
  raise(JITSORT_ERROR_ARGUMENT, message);
}

// Keeps a callback's exception out of the C frames, and throws it once they have returned.
template <class Function>
struct Callback {
  Function function;
  std::exception_ptr thrown;

  template <class... Args>
  void operator()(Args... args) noexcept {
#ifdef __cpp_exceptions
    try {
      if (!thrown) function(args...);
    } catch (...) {
      thrown = std::current_exception();
    }
#else
    function(args...);
#endif
  }

  void finish(jitsort_status status) const {
    if (thrown) std::rethrow_exception(thrown);
    check(status);
  }
};

}  // namespace detail
}  // namespace jitsort
