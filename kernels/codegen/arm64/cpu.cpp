#include "kernels/codegen/arm64/cpu_name.hpp"
#include "kernels/codegen/backend.hpp"

namespace jitsort {

os::UnwindRules backend::unwind_rules() { return {31, 30, 0}; }

// A compiler that defines __ARM_NEON uses those instructions itself.
backend::SourceTarget backend::source_target() {
  return {"defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__LP64__) && defined(__ELF__)",
          [](Isa) { return std::string_view(); }, ".inst", 4, "0xc0000000, 4, 1"};
}

Isa detect_level() { return os::has_neon() ? Isa::neon : Isa::scalar; }

Cpu detect_cpu() {
  Cpu cpu{"", os::has_neon() ? "csel neon" : "csel"};
  name_after_core_types(cpu, os::core_types());
  return cpu;
}

}  // namespace jitsort
