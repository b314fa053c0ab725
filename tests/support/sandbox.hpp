// Restrictions that a process puts on itself, for good. Each returns false if Linux lacks it.
#pragma once

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <span>

namespace jitsort::test {

inline bool install_filter(std::span<sock_filter> rules) {
  const sock_fprog filter{static_cast<uint16_t>(rules.size()), rules.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}

// Answers `action` to any mmap or mprotect that asks for all of `protection`.
inline bool filter_mappings(uint32_t protection, uint32_t action) {
  std::array<sock_filter, 8> rules{
      {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 1, 0),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 4),
       BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[2])),
       BPF_STMT(BPF_ALU | BPF_AND | BPF_K, protection),
       BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, protection, 0, 1), BPF_STMT(BPF_RET | BPF_K, action),
       BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
  return install_filter(rules);
}

inline bool deny_executable_memory() {
  return filter_mappings(PROT_EXEC, SECCOMP_RET_ERRNO | EPERM);
}

}  // namespace jitsort::test
