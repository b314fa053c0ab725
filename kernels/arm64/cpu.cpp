#include "kernels/cpu.hpp"

#include <asm/hwcap.h>
#include <elf.h>
#include <sys/auxv.h>
#include <sys/mman.h>

#include "kernels/backend.hpp"
#include "kernels/text.hpp"

namespace jitsort {

int backend::code_protection() { return (getauxval(AT_HWCAP2) & HWCAP2_BTI) != 0 ? PROT_BTI : 0; }

DebugTarget backend::debug_target() { return {EM_AARCH64, 31, 30, 0}; }

Cpu detect_cpu() {
  const unsigned long capabilities = getauxval(AT_HWCAP);
  Cpu cpu{"AArch64", "csel", Isa::scalar};
  if ((capabilities & HWCAP_CPUID) != 0) {
    // Linux answers this privileged read itself.
    uint64_t id = 0;
    asm volatile("mrs %0, midr_el1" : "=r"(id));
    cpu.model += concat(" (implementer ", id >> 24 & 0xff, " part ", id >> 4 & 0xfff, ')');
  }
  if ((capabilities & HWCAP_ASIMD) != 0) {
    cpu.features += " neon";
    cpu.level = Isa::neon;
  }
  return cpu;
}

}  // namespace jitsort
