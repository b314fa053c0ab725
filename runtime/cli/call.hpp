// Many arrays of one size, put through the public function that runs one kind of kernel.
#pragma once

#include <string>

#include "runtime/cli/rival.hpp"

namespace jitsort::cli {

// Of a matrix that has so many columns.
std::string transposed(const std::string& items, size_t columns, size_t item_bytes);

struct Call {
  Type type;
  Order order;
  Purpose purpose;
  size_t n;
  // The ranks that come back of each array.
  size_t first = 0;
  size_t count = n;

  // The arrays lie back to back or, for Purpose::columns, side by side, and so do the results.
  // Throws std::runtime_error if a value has not stayed with its key.
  [[nodiscard]] std::string results_for(const std::string& arrays) const;
};

}  // namespace jitsort::cli
