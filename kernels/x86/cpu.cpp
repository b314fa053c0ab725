#include "kernels/cpu.hpp"

#include <asmjit/core.h>
#include <elf.h>

#include "kernels/backend.hpp"
#include "kernels/text.hpp"

namespace jitsort {

Isa backend::highest_isa() { return Isa::avx512; }

int backend::code_protection() { return 0; }

DebugTarget backend::debug_target() { return {EM_X86_64, 7, 16, 8}; }

// asmjit reports a vector extension only if the operating system saves its registers.
Cpu detect_cpu() {
  const asmjit::CpuInfo& info = asmjit::CpuInfo::host();
  const asmjit::CpuFeatures::X86& has = info.features().x86();
  Cpu cpu;
  cpu.model = concat(trim(info.brand()), " (", info.vendor(), " family ", info.familyId(),
                     " model ", info.modelId(), ')');
  cpu.features = "cmov";
  const auto need = [&](bool present, const char* name) {
    if (present) cpu.features += concat(' ', name);
    return present ? 1 : 0;
  };
  const bool avx2 = need(has.hasAVX2(), "avx2") == 1;
  int avx512_parts = need(has.hasAVX512_F(), "avx512f");
  avx512_parts += need(has.hasAVX512_VL(), "avx512vl");
  avx512_parts += need(has.hasAVX512_BW(), "avx512bw");
  avx512_parts += need(has.hasAVX512_DQ(), "avx512dq");
  cpu.level = !avx2 ? Isa::scalar : avx512_parts == 4 ? Isa::avx512 : Isa::avx2;
  return cpu;
}

}  // namespace jitsort
