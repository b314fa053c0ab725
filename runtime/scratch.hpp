#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace jitsort {

// Uninitialised memory that starts on a cache line. A little comes from the stack.
class Scratch {
 public:
  // `copies` stretches of `bytes` each. Throws std::bad_alloc.
  explicit Scratch(size_t bytes, size_t copies = 1) : stride_((bytes + 63) & -size_t{64}) {
    data_ = on_stack_.data();
    if (copies > 1 || stride_ > on_stack_.size()) allocate(copies);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::byte* data(size_t copy = 0) const { return data_ + copy * stride_; }

 private:
  void allocate(size_t copies);

  alignas(64) std::array<std::byte, 8192> on_stack_;
  size_t stride_;
  std::byte* data_;
  std::unique_ptr<std::byte[]> on_heap_;
};

}  // namespace jitsort
