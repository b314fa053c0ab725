#include "kernels/code_region.hpp"

#include <sys/mman.h>

#include <cstring>
#include <new>

#include "kernels/file_descriptor.hpp"
#include "kernels/text.hpp"

namespace jitsort {
namespace {

void* map_then_seal(std::span<const uint8_t> code) {
  void* const memory = mmap(nullptr, code.size(), PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  std::memcpy(memory, code.data(), code.size());
  if (mprotect(memory, code.size(), PROT_READ | PROT_EXEC) == 0) return memory;
  munmap(memory, code.size());
  return MAP_FAILED;
}

// PR_SET_MDWE (systemd's MemoryDenyWriteExecute) forbids the above, but lets a file be mapped.
void* map_written_file(std::span<const uint8_t> code) {
  const FileDescriptor file(memfd_create("jitsort", MFD_CLOEXEC));
  if (!file.is_open() || !file.write_all(code.data(), code.size())) return MAP_FAILED;
  return mmap(nullptr, code.size(), PROT_READ | PROT_EXEC, MAP_PRIVATE, file.get(), 0);
}

}  // namespace

// The kernel rounds each length up to its own page size, whatever that is.
CodeRegion::CodeRegion(std::span<const uint8_t> code) : size_(code.size()) {
  void* memory = map_then_seal(code);
  if (memory == MAP_FAILED) memory = map_written_file(code);
  if (memory == MAP_FAILED) {
    if (errno == ENOMEM) throw std::bad_alloc();
    throw Unsupported(concat("the process may not map executable memory: ", errno_text()));
  }
  data_ = static_cast<uint8_t*>(memory);
  __builtin___clear_cache(static_cast<char*>(memory), static_cast<char*>(memory) + size_);
}

CodeRegion::~CodeRegion() { munmap(data_, size_); }

}  // namespace jitsort
