// Uninitialised memory that starts on a cache line. Constructors throw std::bad_alloc.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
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

// Hands out stretches of scratch memory, each on a cache line. Without memory it only counts.
class ScratchCutter {
 public:
  explicit ScratchCutter(std::byte* memory = nullptr)
      : start_(reinterpret_cast<uintptr_t>(memory)) {}

  template <class Element = std::byte>
  Element* cut(size_t count) {
    const uintptr_t stretch = start_ + used_;
    used_ += (count * sizeof(Element) + 63) & -size_t{64};
    return reinterpret_cast<Element*>(stretch);  // NOLINT(performance-no-int-to-ptr)
  }
  [[nodiscard]] size_t used() const { return used_; }

 private:
  uintptr_t start_;
  size_t used_ = 0;
};

inline constexpr size_t kStackScratchBytes = 8192;

// Not inlined, so that a long array's deeper calls have this room to themselves.
template <class Use>
[[gnu::noinline, gnu::flatten]] void with_stack_scratch(Use use) {
  alignas(64) std::array<std::byte, kStackScratchBytes> memory;
  use(memory.data());
}

// Calls use(memory). A little comes from the stack.
template <class Use>
void with_scratch(size_t bytes, Use use) {
  constexpr size_t kInlineBytes = 1024;  // for sorts so short that a call would show
  if (bytes > kInlineBytes && bytes <= kStackScratchBytes) return with_stack_scratch(use);
  alignas(64) std::array<std::byte, kInlineBytes> in_frame;
  HeapScratch on_heap;
  if (bytes > kInlineBytes) on_heap = HeapScratch(bytes);
  use(bytes > kInlineBytes ? on_heap.data() : in_frame.data());
}

}  // namespace jitsort
