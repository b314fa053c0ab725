#pragma once

#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

// One slot's problem, and how to put a candidate to it.
struct Trial {
  Problem problem;
  SizeRange sizes;
  const Kernel* single = nullptr;  // for rows and columns: what sorts one array of this size

  mutable std::vector<uint32_t> order{};
  mutable std::vector<std::byte> scratch{};

  // Sorts arrays of n that fill `data`. For columns they are the columns of an n-row matrix.
  // An argsort leaves them as they are, and the last one's indices in `order`.
  void run(const Kernel& kernel, void* data, size_t arrays, size_t n) const;

  [[nodiscard]] size_t position_of(size_t array, size_t index, size_t arrays, size_t n) const {
    return problem.operation == Operation::columns ? index * arrays + array : array * n + index;
  }
};

}  // namespace jitsort
