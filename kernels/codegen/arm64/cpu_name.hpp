// One chip can have cores of several types, and a thread moves between them. Profiles are keyed by
// the CPU's name, so that must not depend on where the thread happens to run.
#pragma once

#include "kernels/codegen/cpu.hpp"
#include "kernels/model/text.hpp"
#include "kernels/os/os.hpp"

namespace jitsort {

inline void name_after_core_types(Cpu& cpu, std::span<const os::CoreType> types) {
  std::string all;
  for (const auto [implementer, part] : types) {
    const std::string one = concat("implementer ", implementer, " part ", part);
    all += concat(all.empty() ? "" : ", ", one);
    if (types.size() > 1) cpu.core_models.push_back(concat("AArch64 (", one, ')'));
  }
  cpu.model = types.empty() ? "AArch64" : concat("AArch64 (", all, ')');
}

}  // namespace jitsort
