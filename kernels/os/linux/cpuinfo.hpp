#pragma once

#include <charconv>
#include <set>

#include "kernels/model/text.hpp"
#include "kernels/os/os.hpp"

namespace jitsort::os {

// `current`, and the types of AArch64 core that the text of /proc/cpuinfo lists.
inline std::vector<CoreType> core_types_in(std::string_view cpuinfo, CoreType current) {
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
  return {types.begin(), types.end()};
}

}  // namespace jitsort::os
