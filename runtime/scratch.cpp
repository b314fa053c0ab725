#include "runtime/scratch.hpp"

#include <sys/mman.h>

#include <cerrno>
#include <cstdint>
#include <new>

namespace jitsort {

HeapScratch::HeapScratch(size_t each, size_t copies) : stride_((each + 63) & -size_t{64}) {
  if (stride_ > PTRDIFF_MAX / copies - 64) throw std::bad_alloc();
  const size_t bytes = stride_ * copies;
  const auto aligned = [&](uintptr_t alignment) {
    return owner_.get() + -reinterpret_cast<uintptr_t>(owner_.get()) % alignment;
  };
  owner_.reset(new std::byte[bytes + 63]);
  data_ = aligned(64);

  // This much comes fresh from the kernel each time, and faulting it in page by page would cost
  // more than the sort.
  constexpr size_t kHugePage = size_t{2} << 20;
  if (bytes >= 4 * kHugePage) {
    const int error = errno;
    madvise(aligned(kHugePage), (bytes / kHugePage - 1) * kHugePage, MADV_HUGEPAGE);
    errno = error;
  }
}

}  // namespace jitsort
