// Reads the positions that a partition is asked for.
#pragma once

#include <span>
#include <vector>

#include "runtime/python/binding.hpp"

namespace jitsort::python {

struct Stretch {
  size_t first;
  size_t end;

  [[nodiscard]] size_t size() const { return end - first; }
};

// Rising stretches of ranks that hold all the positions.
class Positions {
 public:
  // Takes a tuple of integers, an array of int64, or None for every position. Throws if one is
  // out of bounds for n items, unless n is 0.
  Positions(PyObject* positions, size_t n);
  Positions(PyObject* positions, const Buffer& rows)
      : Positions(positions, rows.len == 0 ? 0 : rows.columns()) {}

  [[nodiscard]] std::span<const Stretch> stretches() const { return stretches_; }

 private:
  void take(std::span<const int64_t> positions, size_t n);
  void take_tuple(PyObject* positions, size_t n);

  std::vector<Stretch> stretches_;
};

}  // namespace jitsort::python
