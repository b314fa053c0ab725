#include "kernels/codegen/arm64/cpu_name.hpp"
#include "kernels/codegen/backend.hpp"

namespace jitsort {

os::UnwindRules backend::unwind_rules() { return {31, 30, 0}; }

Cpu detect_cpu() {
  const os::ArmCpu arm = os::arm_cpu();
  Cpu cpu{"", arm.has_neon ? "csel neon" : "csel", arm.has_neon ? Isa::neon : Isa::scalar};
  name_after_core_types(cpu, arm.core_types);
  return cpu;
}

}  // namespace jitsort
