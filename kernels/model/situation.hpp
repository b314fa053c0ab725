// The state in which a sort finds its array, which decides what kernel is fastest for a short one.
#pragma once

#include <cstdint>
#include <string_view>

#include "kernels/model/by_id.hpp"

namespace jitsort {

// `just_written`: the caller fills the array item by item, sorts it and reads it, all at once.
enum class Situation : uint8_t { at_rest, just_written, both };
inline constexpr auto kSituations =
    by_id<Named<Situation>>({{Situation::at_rest, "at-rest"},
                             {Situation::just_written, "just-written"},
                             {Situation::both, "both"}});

constexpr std::string_view name_of(Situation situation) {
  return kSituations[static_cast<size_t>(situation)].name;
}

}  // namespace jitsort
