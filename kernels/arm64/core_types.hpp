// One chip can have cores of several types, and a thread moves between them. Profiles are keyed by
// the CPU's name, so that must not depend on where the thread happens to run.
#pragma once

#include <charconv>
#include <set>

#include "kernels/cpu.hpp"
#include "kernels/text.hpp"

namespace jitsort {

struct CoreType {
  unsigned implementer = 0;
  unsigned part = 0;

  auto operator<=>(const CoreType&) const = default;
};

// `cpuinfo` is the text of /proc/cpuinfo, and may be empty.
inline void name_after_core_types(Cpu& cpu, std::string_view cpuinfo, CoreType current) {
  std::set<CoreType> types{current};
  for (CoreType type; !cpuinfo.empty();) {
    std::string_view value = take_until(cpuinfo, '\n');
    const std::string_view key = trim(take_until(value, ':'));
    take_until(value, 'x');
    const auto read = [&](unsigned& number) {
      return std::from_chars(value.data(), value.data() + value.size(), number, 16).ec ==
             std::errc{};
    };
    if (key == "CPU implementer") read(type.implementer);
    if (key == "CPU part" && read(type.part)) types.insert(type);
  }

  std::string all;
  for (const auto [implementer, part] : types) {
    const std::string one = concat("implementer ", implementer, " part ", part);
    all += concat(all.empty() ? "" : ", ", one);
    if (types.size() > 1) cpu.core_models.push_back(concat("AArch64 (", one, ')'));
  }
  cpu.model = concat("AArch64 (", all, ')');
}

}  // namespace jitsort
