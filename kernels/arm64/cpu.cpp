#include "kernels/cpu.hpp"

#include <elf.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <fstream>

#include "kernels/arm64/core_types.hpp"
#include "kernels/backend.hpp"

namespace jitsort {
namespace {

// Linux's own numbers, since the headers that come with glibc 2.28 lack some of them.
constexpr unsigned long kHasNeon = 1 << 1;
constexpr unsigned long kHasCpuId = 1 << 11;
constexpr unsigned long kHasBti = 1 << 17;  // in AT_HWCAP2
constexpr int kProtectWithBti = 0x10;
constexpr int kSyncCores = 1 << 5;
constexpr int kRegisterToSyncCores = 1 << 6;

CoreType current_core_type() {
  // Linux answers this privileged read itself.
  uint64_t id = 0;
  asm volatile("mrs %0, midr_el1" : "=r"(id));
  return {static_cast<unsigned>(id >> 24 & 0xff), static_cast<unsigned>(id >> 4 & 0xfff)};
}

}  // namespace

int backend::code_protection() {
  return (getauxval(AT_HWCAP2) & kHasBti) != 0 ? kProtectWithBti : 0;
}

bool backend::synchronise_cores() {
  const auto ask = [](int command) { return syscall(SYS_membarrier, command, 0, 0) == 0; };
  return ask(kSyncCores) || (ask(kRegisterToSyncCores) && ask(kSyncCores));
}

DebugTarget backend::debug_target() { return {EM_AARCH64, 31, 30, 0}; }

Cpu detect_cpu() {
  const unsigned long capabilities = getauxval(AT_HWCAP);
  Cpu cpu{"AArch64", "csel", Isa::scalar};
  if ((capabilities & kHasCpuId) != 0) {
    std::string cpuinfo;
    std::getline(std::ifstream("/proc/cpuinfo"), cpuinfo, '\0');
    name_after_core_types(cpu, cpuinfo, current_core_type());
  }
  if ((capabilities & kHasNeon) != 0) {
    cpu.features += " neon";
    cpu.level = Isa::neon;
  }
  return cpu;
}

}  // namespace jitsort
