// Executable memory that is never writable at the same time, and never shared with a forked child.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace jitsort {

class CodeRegion {
 public:
  // Throws Unsupported, with the cause, if the process may not map code.
  explicit CodeRegion(std::span<const uint8_t> code);
  CodeRegion(const CodeRegion&) = delete;
  CodeRegion& operator=(const CodeRegion&) = delete;
  ~CodeRegion();

  [[nodiscard]] uint8_t* data() const { return data_; }

 private:
  uint8_t* data_;
  size_t size_;
};

}  // namespace jitsort
