#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <new>

#include "kernels/model/text.hpp"
#include "kernels/os/linux/file_descriptor.hpp"
#include "kernels/os/os.hpp"

namespace jitsort::os {
namespace {

#if defined(__aarch64__)
constexpr bool kIsArm = true;
#else
constexpr bool kIsArm = false;
#endif

// Linux's own numbers, since the headers that come with glibc 2.28 lack them.
constexpr unsigned long kHasBti = 1 << 17;  // in AT_HWCAP2
constexpr int kProtectWithBti = 0x10;
constexpr int kSyncCores = 1 << 5;
constexpr int kRegisterToSyncCores = 1 << 6;

int code_protection() {
  const bool has_bti = kIsArm && (getauxval(AT_HWCAP2) & kHasBti) != 0;
  return PROT_READ | PROT_EXEC | (has_bti ? kProtectWithBti : 0);
}

// Some sandboxes leave room for the standard streams alone.
bool may_ever_open_files() {
  rlimit limit{};
  return getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_max > STDERR_FILENO + 1;
}

// PR_SET_MDWE (systemd's MemoryDenyWriteExecute) forbids making memory executable, but lets a file
// be mapped so.
uint8_t* map_as_file(std::span<const uint8_t> code) {
  // Writing past the limit would raise SIGXFSZ.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < code.size()) {
    throw Unsupported("the process may not map executable memory, nor write a file of code");
  }
  const FileDescriptor file(memfd_create("jitsort", MFD_CLOEXEC));
  void* memory = MAP_FAILED;
  if (file.is_open() && file.write_all(code.data(), code.size())) {
    memory = mmap(nullptr, code.size(), code_protection(), MAP_PRIVATE, file.get(), 0);
  }
  if (memory != MAP_FAILED) return static_cast<uint8_t*>(memory);
  if (errno == ENOMEM) throw std::bad_alloc();
  if (errno_is_shortage() && may_ever_open_files())
    throw Shortage(concat("cannot map code just now: ", errno_text()));
  throw Unsupported(concat("the process may not map executable memory: ", errno_text()));
}

}  // namespace

size_t page_bytes() { return static_cast<size_t>(sysconf(_SC_PAGESIZE)); }

uint8_t* map_writable(uint8_t* pages, size_t old_bytes, size_t bytes) {
  void* const memory = pages != nullptr ? mremap(pages, old_bytes, bytes, MREMAP_MAYMOVE)
                                        : mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return static_cast<uint8_t*>(memory);
}

CodePages make_executable(uint8_t* pages, size_t bytes) {
  CodePages code{pages, false};
  if (mprotect(pages, bytes, code_protection()) != 0) {
    code = {map_as_file({pages, bytes}), true};
    unmap(pages, bytes);
  }
  auto* const start = reinterpret_cast<char*>(code.start);
  __builtin___clear_cache(start, start + bytes);
  return code;
}

void retire(uint8_t* pages, size_t bytes) {
  // Should it fail, the old pages hold the addresses just as well.
  (void)mmap(pages, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE, -1,
             0);
}

void unmap(uint8_t* pages, size_t bytes) { munmap(pages, bytes); }

bool synchronise_cores() {
  // On x86-64, instruction fetch is coherent, and changing a mapping interrupts the other cores.
  if (!kIsArm) return true;
  const auto ask = [](int command) { return syscall(SYS_membarrier, command, 0, 0) == 0; };
  return ask(kSyncCores) || (ask(kRegisterToSyncCores) && ask(kSyncCores));
}

void prefer_huge_pages(std::byte* start, size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  const size_t skipped = -reinterpret_cast<uintptr_t>(start) % kHugePage;
  if (bytes < skipped + kHugePage) return;
  const int error = errno;
  madvise(start + skipped, (bytes - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
  errno = error;
}

}  // namespace jitsort::os
