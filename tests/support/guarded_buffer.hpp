#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>
#include <list>
#include <new>
#include <vector>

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

// A copy that ends at an unmapped page.
class GuardedCopy {
 public:
  template <class T>
  explicit GuardedCopy(const std::vector<T>& items) : size_(items.size() * sizeof(T)) {
    // Mapping is slow, most of all under emulation, so buffers are used again.
    if (spares().empty()) spares().emplace_back();
    buffer_.splice(buffer_.end(), spares(), spares().begin());
    buffer_.front().reserve(size_);
    std::copy_n(reinterpret_cast<const std::byte*>(items.data()), size_, data());
  }
  GuardedCopy(const GuardedCopy&) = delete;
  GuardedCopy& operator=(const GuardedCopy&) = delete;
  ~GuardedCopy() { spares().splice(spares().begin(), buffer_); }

  [[nodiscard]] std::byte* data() const { return buffer_.front().end() - size_; }

  template <class T>
  [[nodiscard]] std::vector<T> as() const {
    return {reinterpret_cast<const T*>(data()), reinterpret_cast<const T*>(data() + size_)};
  }

 private:
  static std::list<GuardedBuffer>& spares() {
    thread_local std::list<GuardedBuffer> buffers;
    return buffers;
  }

  std::list<GuardedBuffer> buffer_;
  size_t size_;
};

}  // namespace jitsort::test
