#include "kernels/memory/code_region.hpp"

#include <algorithm>

namespace jitsort {

CodeRegion::~CodeRegion() {
  if (data_ == nullptr) return;
  // Another core may have fetched this code ahead. Unless it can be made to forget that, the
  // addresses stay reserved, so that no other code ever lies there.
  if (is_sealed_) os::retire(data_, capacity_);
  if (!is_sealed_ || synchronise_cores_()) os::unmap(data_, capacity_);
}

void CodeRegion::remap(size_t capacity) {
  data_ = os::map_writable(data_, capacity_, capacity);
  capacity_ = capacity;
}

size_t CodeRegion::append(std::span<const uint8_t> code, size_t alignment) {
  constexpr size_t kGrowth = size_t{512} << 10;  // untouched pages cost nothing
  // Code never starts the mapping: -fsanitize=function reads the bytes in front of a function.
  const size_t offset = (std::max<size_t>(size_, 1) + alignment - 1) & -alignment;
  // A lone kernel gets no spare room, so that its mapping touches the one before and merges with
  // it.
  if (offset + code.size() > capacity_) remap(offset + code.size() + (empty() ? 0 : kGrowth));
  std::ranges::copy(code, data_ + offset);
  size_ = offset + code.size();
  return offset;
}

size_t CodeRegion::charged_bytes() const {
  const size_t page = os::page_bytes();
  constexpr size_t kFewestPagesOfAFile = 4;  // files cannot share a mapping, and those are limited
  return std::max((size_ + page - 1) / page, is_file_ ? kFewestPagesOfAFile : 0) * page;
}

uint8_t* CodeRegion::seal() {
  remap(size_);
  const os::CodePages pages = os::make_executable(data_, size_);
  data_ = pages.start;
  is_file_ = pages.is_file;
  is_sealed_ = true;
  synchronise_cores_();
  return data_;
}

}  // namespace jitsort
