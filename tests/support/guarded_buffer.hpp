#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <new>

namespace jitsort::test {

// Memory between two pages that fault when touched. Sanitizers cannot see into generated code.
class GuardedBuffer {
 public:
  GuardedBuffer() = default;
  GuardedBuffer(const GuardedBuffer&) = delete;
  GuardedBuffer& operator=(const GuardedBuffer&) = delete;
  ~GuardedBuffer() { release(); }

  void reserve(size_t bytes) {
    if (bytes < size_) return;
    release();
    size_ = (bytes / page_ + 1) * page_;
    void* const memory =
        mmap(nullptr, size_ + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    data_ = static_cast<std::byte*>(memory) + page_;
    if (mprotect(data_, size_, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
  }

  [[nodiscard]] std::byte* begin() const { return data_; }
  [[nodiscard]] std::byte* end() const { return data_ + size_; }

 private:
  void release() {
    if (data_ != nullptr) munmap(data_ - page_, size_ + 2 * page_);
  }

  size_t page_ = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  std::byte* data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace jitsort::test
