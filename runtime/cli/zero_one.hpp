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

  // `two_items` is in sorted order. With `as_columns`, the arrays are the columns of a matrix.
  ZeroOneInputs(const Rival& type, const std::string& two_items, size_t n, uint32_t first,
                size_t count, bool as_columns);

  [[nodiscard]] const std::string& items() const { return input_; }

  // The first input whose result in `output` is wrong.
  [[nodiscard]] std::optional<uint32_t> find_fault(const std::string& output) const;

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
  std::string input_;
  std::string sorted_;  // right only in its keys
};

}  // namespace jitsort::cli
