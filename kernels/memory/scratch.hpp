// Uninitialised memory that starts on a cache line. Constructors throw std::bad_alloc.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

namespace jitsort {

class HeapScratch {
 public:
  HeapScratch() = default;
  // `copies` stretches of `each` bytes.
  explicit HeapScratch(size_t each, size_t copies = 1);

  [[nodiscard]] std::byte* data(size_t copy = 0) const { return data_ + copy * stride_; }

 private:
  struct Release {
    void operator()(std::byte* block) const;
  };

  std::unique_ptr<std::byte, Release> block_;
  std::byte* data_ = nullptr;
  size_t stride_ = 0;
};

// Calls use(memory). A little comes from the stack.
template <class Use>
void with_scratch(size_t bytes, Use use) {
  constexpr size_t kStackBytes = 8192;  // leaves the kernels their share of the 64 KiB promised
  alignas(64) std::array<std::byte, kStackBytes> on_stack;
  HeapScratch on_heap;
  if (bytes > on_stack.size()) on_heap = HeapScratch(bytes);
  use(bytes > on_stack.size() ? on_heap.data() : on_stack.data());
}

}  // namespace jitsort
