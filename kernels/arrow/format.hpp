// What a format string of Arrow's says about the order of its values.
#pragma once

#include <optional>
#include <string_view>

#include "kernels/table/column.hpp"

namespace jitsort::arrow {

struct Format {
  table::Layout layout;
  Item type = Item::u8;  // of numbers, of the highest word of a decimal, or of offsets
  size_t width = 0;      // in bytes, of what each row has in the array's second buffer
};

// Nothing for a nested type, and for one that has no order.
std::optional<Format> parse_format(std::string_view format);

}  // namespace jitsort::arrow
