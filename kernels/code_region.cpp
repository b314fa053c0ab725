// The kernel rounds each length up to its own page size, whatever that is.
#include "kernels/code_region.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <new>

#include "kernels/file_descriptor.hpp"
#include "kernels/text.hpp"

namespace jitsort {
namespace {

int executable() { return PROT_READ | PROT_EXEC | backend::code_protection(); }

// PR_SET_MDWE (systemd's MemoryDenyWriteExecute) forbids making memory executable, but lets a file
// be mapped so.
void* map_as_file(std::span<const uint8_t> code) {
  // Writing past the limit would raise SIGXFSZ.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < code.size()) {
    throw Unsupported("the process may not map executable memory, nor write a file of code");
  }
  const FileDescriptor file(memfd_create("jitsort", MFD_CLOEXEC));
  void* memory = MAP_FAILED;
  if (file.is_open() && file.write_all(code.data(), code.size())) {
    memory = mmap(nullptr, code.size(), executable(), MAP_PRIVATE, file.get(), 0);
  }
  if (memory != MAP_FAILED) return memory;
  if (errno == ENOMEM) throw std::bad_alloc();
  if (errno_is_shortage()) throw Shortage(concat("cannot map code just now: ", errno_text()));
  throw Unsupported(concat("the process may not map executable memory: ", errno_text()));
}

}  // namespace

CodeRegion::~CodeRegion() {
  if (data_ == nullptr) return;
  // Another core may have fetched this code ahead. Unless it can be made to forget that, the
  // addresses stay reserved, so that no other code ever lies there.
  if (is_sealed_) {
    mmap(data_, capacity_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE, -1,
         0);
  }
  if (!is_sealed_ || synchronise_cores_()) munmap(data_, capacity_);
}

void CodeRegion::remap(size_t capacity) {
  void* const memory = data_ != nullptr ? mremap(data_, capacity_, capacity, MREMAP_MAYMOVE)
                                        : mmap(nullptr, capacity, PROT_READ | PROT_WRITE,
                                               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  data_ = static_cast<uint8_t*>(memory);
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
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  return std::max<size_t>((size_ + page - 1) / page, is_file_ ? 4 : 0) * page;
}

uint8_t* CodeRegion::seal() {
  remap(size_);
  if (mprotect(data_, size_, executable()) != 0) {
    void* const mapped = map_as_file({data_, size_});
    munmap(data_, capacity_);
    data_ = static_cast<uint8_t*>(mapped);
    is_file_ = true;
  }
  __builtin___clear_cache(reinterpret_cast<char*>(data_), reinterpret_cast<char*>(data_ + size_));
  is_sealed_ = true;
  synchronise_cores_();
  return data_;
}

}  // namespace jitsort
