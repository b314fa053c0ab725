#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace jitsort {

// In ascending order.
enum class TuningEffort : uint8_t { estimate, quick, thorough };
inline constexpr std::array<std::string_view, 3> kEffortNames{"estimate", "quick", "thorough"};

constexpr std::string_view name_of(TuningEffort effort) {
  return kEffortNames[static_cast<size_t>(effort)];
}

}  // namespace jitsort
