#include "runtime/scratch.hpp"

#include <sys/mman.h>

#include <atomic>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <new>

namespace jitsort {
namespace {

// malloc may hand blocks of this size back to the kernel, and faulting one in again page by page
// costs more than the sort. So one is kept for the next call, and larger ones get huge pages.
constexpr size_t kLeastKept = size_t{128} << 10;
constexpr size_t kMostKept = size_t{8} << 20;
constexpr size_t kHugePage = size_t{2} << 20;

constinit std::atomic<std::byte*> kept_block = nullptr;

// A block starts with the number of bytes that it offers.
constexpr size_t kHeaderAndPadding = sizeof(size_t) + 63;

size_t room_in(const std::byte* block) {
  size_t bytes = 0;
  std::memcpy(&bytes, block, sizeof bytes);
  return bytes;
}

std::byte* aligned(std::byte* start, uintptr_t alignment) {
  return start + -reinterpret_cast<uintptr_t>(start) % alignment;
}

std::byte* new_block(size_t bytes) {
  auto* const block = new std::byte[bytes + kHeaderAndPadding];
  std::memcpy(block, &bytes, sizeof bytes);
  if (bytes > kMostKept) {
    const int error = errno;
    madvise(aligned(block, kHugePage), (bytes / kHugePage - 1) * kHugePage, MADV_HUGEPAGE);
    errno = error;
  }
  return block;
}

}  // namespace

HeapScratch::HeapScratch(size_t each, size_t copies) : stride_((each + 63) & -size_t{64}) {
  if (stride_ > PTRDIFF_MAX / copies - kHeaderAndPadding) throw std::bad_alloc();
  const size_t bytes = stride_ * copies;
  std::byte* block =
      bytes >= kLeastKept && bytes <= kMostKept ? kept_block.exchange(nullptr) : nullptr;
  if (block == nullptr || room_in(block) < bytes) {
    delete[] block;
    block = new_block(bytes);
  }
  block_.reset(block);
  data_ = aligned(block + sizeof(size_t), 64);
}

void HeapScratch::Release::operator()(std::byte* block) const {
  const size_t bytes = room_in(block);
  delete[](bytes >= kLeastKept && bytes <= kMostKept ? kept_block.exchange(block) : block);
}

}  // namespace jitsort
