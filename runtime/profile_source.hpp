// The profile in use: where it is, and what came of reading it.
#pragma once

#include <string>

#include "runtime/log.hpp"
#include "runtime/settings.hpp"
#include "tuner/profile.hpp"

namespace jitsort {

struct ProfileSource {
  std::string path;  // empty: none
  std::string status;
  Profile profile;

  // A profile that does not fit is logged and left empty.
  static ProfileSource load(const Settings& settings, const Machine& machine, const Log& log);
};

// Throws FileError rather than destroy a file that is no profile, or a newer release's.
void save_profile_to(const std::string& path, const Profile& profile, const Machine& machine);

}  // namespace jitsort
