#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernels/model/text.hpp"

namespace jitsort {

// The comments of a listing. Disabled, it costs nothing, which matters when tuning.
class Notes {
 public:
  explicit Notes(bool enabled) : enabled_(enabled) {}

  // Returns the comment's index, or -1 when disabled.
  template <class... Pieces>
  int add(const Pieces&... pieces) {
    if (!enabled_) return -1;
    texts_.push_back(concat(pieces...));
    return static_cast<int>(texts_.size()) - 1;
  }

  [[nodiscard]] bool enabled() const { return enabled_; }
  [[nodiscard]] const std::string& operator[](int64_t index) const {
    return texts_[static_cast<size_t>(index)];
  }

 private:
  bool enabled_;
  std::vector<std::string> texts_;
};

}  // namespace jitsort
