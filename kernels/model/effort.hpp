#pragma once

#include <cstdint>
#include <string_view>

#include "kernels/model/by_id.hpp"

namespace jitsort {

// In ascending order.
enum class TuningEffort : uint8_t { estimate, quick, thorough };
inline constexpr auto kEfforts = by_id<Named<TuningEffort>>({{TuningEffort::estimate, "estimate"},
                                                             {TuningEffort::quick, "quick"},
                                                             {TuningEffort::thorough, "thorough"}});

constexpr std::string_view name_of(TuningEffort effort) {
  return kEfforts[static_cast<size_t>(effort)].name;
}

}  // namespace jitsort
