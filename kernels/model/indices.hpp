#pragma once

#include <cstddef>
#include <cstdint>

namespace jitsort {

struct Indices {
  void* data;
  bool is_wide;  // 64 bits, not 32

  [[nodiscard]] size_t bytes() const { return is_wide ? 8 : 4; }
  template <class Visit>
  void visit(Visit visit) const {
    is_wide ? visit(static_cast<uint64_t*>(data)) : visit(static_cast<uint32_t*>(data));
  }
  Indices operator+(size_t count) const {
    return {static_cast<std::byte*>(data) + count * bytes(), is_wide};
  }
};

}  // namespace jitsort
