// Turns C arguments into checked values, and exceptions into statuses.
#pragma once

#include <jitsort/jitsort.h>

#include <algorithm>
#include <cstring>
#include <string_view>

#include "kernels/item.hpp"
#include "kernels/text.hpp"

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

// These throw BadArgument.
Item checked_item(jitsort_type type);
Direction checked_direction(jitsort_flags flags);
void check_array(const void* data, size_t n, Item item, const char* name = "data");

template <class Pointer>
Pointer checked_pointer(Pointer pointer, const char* name) {
  if (pointer == nullptr) throw BadArgument(concat(name, " is NULL"));
  return pointer;
}

template <class Struct>
Struct& checked_struct(Struct* pointer, const char* name) {
  if (checked_pointer(pointer, name)->struct_size < sizeof(Struct)) {
    throw BadArgument(
        concat(name, "->struct_size is ", pointer->struct_size, "; set it to sizeof"));
  }
  return *pointer;
}

template <size_t kSize>
void copy_text(char (&field)[kSize], std::string_view text) {
  field[text.copy(field, kSize - 1)] = '\0';
}

}  // namespace jitsort
