// Turns exceptions into statuses.
#pragma once

#include <jitsort/jitsort.h>

#include <string_view>

namespace jitsort {

// Call it in a catch block. Records the message for jitsort_last_error.
jitsort_status status_of_current_exception() noexcept;

template <class Body>
jitsort_status guarded(Body body) noexcept {
  try {
    body();
    return JITSORT_OK;
  } catch (...) {
    return status_of_current_exception();
  }
}

template <size_t kSize>
void copy_text(char (&field)[kSize], std::string_view text) {
  field[text.copy(field, kSize - 1)] = '\0';
}

}  // namespace jitsort
