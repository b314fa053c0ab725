// Inputs, and the right answers for them. It shares no code with the library: keys are compared as
// the C++ numbers that they are.
#pragma once

#include <gtest/gtest.h>
#include <jitsort/jitsort.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <random>
#include <vector>

namespace jitsort::test {

inline constexpr int kTypeCount = 17;

size_t item_bytes(jitsort_type type);

enum class Keys {
  random,       // any bits, so floats include NaNs and subnormals
  extremes,     // minimum, maximum, zeros, infinities, NaNs of both signs
  one_extreme,  // among ordinary numbers
  few_distinct,
  mostly_one,
  all_last,  // every key is the one that padding has
  one_last,
  shared_top_bits,
  outliers,  // a cluster, and both extremes
  sorted,
  reversed,
  nearly_sorted,
  organ_pipe,
};
inline constexpr int kKeysCount = 13;

class Case {
 public:
  using Sorter = std::function<void(void* data, size_t n)>;

  Case(jitsort_type type, bool descending, size_t n, Keys keys, uint64_t seed);

  // Sorts a copy that touches an unmapped page at its start, and one that does at its end.
  [[nodiscard]] testing::AssertionResult is_sorted_by(const Sorter& sorter) const;

  [[nodiscard]] testing::AssertionResult is_answer(const void* output) const;
  [[nodiscard]] const std::vector<std::byte>& input() const { return input_; }

 private:
  jitsort_type type_;
  size_t n_;
  std::string description_;
  std::vector<std::byte> input_;
  std::vector<uint64_t> sorted_keys_;
};

// Several arrays in one buffer, with other bytes around them that must not change.
class Arrangement {
 public:
  Arrangement(jitsort_type type, bool descending, size_t items);

  // Fills the items first, first + step...
  void add(size_t first, size_t n, size_t step, Keys keys, uint64_t seed);

  [[nodiscard]] testing::AssertionResult is_sorted_by(
      const std::function<void(void*)>& sorter) const;

 private:
  struct Array {
    Case input;
    size_t first;
    size_t step;
  };

  jitsort_type type_;
  bool descending_;
  std::vector<std::byte> input_;
  std::vector<Array> arrays_;
};

}  // namespace jitsort::test
