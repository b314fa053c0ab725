// Which of a process's choices go into a profile.
#pragma once

#include "runtime/dispatch/choices.hpp"
#include "runtime/dispatch/platform.hpp"

namespace jitsort {

// Throws FileError.
void save_choices(const std::string& path, const Choices& choices, const Platform& platform,
                  const Log& log);

}  // namespace jitsort
