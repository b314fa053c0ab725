// By the 0-1 principle, a network that sorts all 2^n inputs of two keys sorts every input.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "runtime/cli/rival.hpp"

namespace jitsort::cli {

// A run of consecutive inputs. Bit i of an input's number says which key item i has.
class ZeroOneInputs {
 public:
  static constexpr size_t kMostInputs = 1024;

  // `items` is in sorted order. It has two, or else 2n: then a zero at position i is item i, and a
  // one is item n + i, so that no keys tie. With `as_columns`, the arrays are a matrix's columns.
  ZeroOneInputs(const Rival& type, const std::string& items, size_t n, uint32_t first, size_t count,
                bool as_columns);

  [[nodiscard]] const std::string& items() const { return input_; }

  // The first input whose result in `output`, which has these ranks of each, is wrong.
  [[nodiscard]] std::optional<uint32_t> find_fault(const std::string& output, size_t first_rank,
                                                   size_t ranks) const;

 private:
  [[nodiscard]] size_t offset_of(size_t array, size_t index) const {
    return (as_columns_ ? index * count_ + array : array * n_ + index) * type_.item_bytes;
  }
  template <size_t kBytes>
  [[nodiscard]] bool has_right_pairs(const std::string& output, size_t array) const;

  const Rival& type_;
  size_t n_;
  uint32_t first_;
  size_t count_;
  bool as_columns_;
  bool has_ties_;
  std::string input_;
  std::string sorted_;  // with ties, right only in its keys
};

}  // namespace jitsort::cli
