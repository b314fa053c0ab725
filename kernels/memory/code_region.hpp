// Executable memory that is never writable at the same time, and never shared with a forked child.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/os/os.hpp"

namespace jitsort {

class CodeRegion {
 public:
  explicit CodeRegion(bool (*synchronise_cores)() = os::synchronise_cores)
      : synchronise_cores_(synchronise_cores) {}
  CodeRegion(const CodeRegion&) = delete;
  CodeRegion& operator=(const CodeRegion&) = delete;
  ~CodeRegion();

  // Returns the code's offset. The region may move until it is sealed.
  size_t append(std::span<const uint8_t> code, size_t alignment);

  // Makes the code executable and returns its address. Throws Unsupported, with the cause, if the
  // process may not map code, and Shortage if it cannot just now.
  uint8_t* seal();

  [[nodiscard]] bool empty() const { return size_ == 0; }

  [[nodiscard]] bool is_file() const { return is_file_; }

  // Whole pages. A file mapping counts as four at least, because those never merge, and a process
  // may have only so many mappings.
  [[nodiscard]] size_t charged_bytes() const;

 private:
  void remap(size_t capacity);

  bool (*synchronise_cores_)();
  uint8_t* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
  bool is_sealed_ = false;
  bool is_file_ = false;
};

}  // namespace jitsort
