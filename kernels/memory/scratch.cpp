#include "kernels/memory/scratch.hpp"

#include <cstdint>
#include <cstring>
#include <mutex>
#include <new>
#include <utility>

#include "kernels/os/os.hpp"

namespace jitsort {
namespace {

// malloc may hand blocks of this size back to the kernel, and faulting one in again page by page
// costs more than the sort. So one is kept for the next call, and larger ones get huge pages.
constexpr size_t kLeastKept = size_t{128} << 10;
constexpr size_t kMostKept = size_t{8} << 20;

// Keeps `block` and returns the one kept so far, or returns `block`. A host's ThreadSanitizer would
// miss an atomic here, and report races. Nobody waits: a fork may leave the lock taken for good.
std::byte* trade_for_kept(std::byte* block, size_t bytes) {
  static constinit std::mutex guard;
  static constinit std::byte* kept = nullptr;
  if (bytes < kLeastKept || bytes > kMostKept) return block;
  const std::unique_lock lock(guard, std::try_to_lock);
  return lock ? std::exchange(kept, block) : block;
}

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
  if (bytes > kMostKept) os::prefer_huge_pages(block, bytes);
  return block;
}

}  // namespace

HeapScratch::HeapScratch(size_t each, size_t copies) : stride_((each + 63) & -size_t{64}) {
  if (stride_ > PTRDIFF_MAX / copies - kHeaderAndPadding) throw std::bad_alloc();
  const size_t bytes = stride_ * copies;
  std::byte* block = trade_for_kept(nullptr, bytes);
  if (block == nullptr || room_in(block) < bytes) {
    delete[] block;
    block = new_block(bytes);
  }
  block_.reset(block);
  data_ = aligned(block + sizeof(size_t), 64);
}

void HeapScratch::Release::operator()(std::byte* block) const {
  delete[] trade_for_kept(block, room_in(block));
}

}  // namespace jitsort
