// The profile in use: where it is, and what came of reading it.
#pragma once

#include <string>

#include "runtime/config/log.hpp"
#include "runtime/config/settings.hpp"
#include "tuner/profile/profile.hpp"

namespace jitsort {

struct ProfileSource {
  std::string path;  // empty: none
  std::string status;
  Profile profile;
  bool is_worth_retrying = false;  // it could not be read, for a cause that may pass

  // A profile that does not fit is logged and left empty.
  static ProfileSource load(const Settings& settings, const Machine& machine, const Log& log);
};

// The same in short pieces.
class ProfileLoader {
 public:
  // Gives the source once it has done the last.
  std::optional<ProfileSource> advance(const Settings& settings, const Machine& machine,
                                       const Log& log);

 private:
  std::string path_;
  std::optional<ProfileReader> reader_;
};

// Null if there is none. Of several entries that would do, the last was written last.
const Decision* find_saved(const std::vector<Decision>& saved, SizeRange slot, TuningEffort least,
                           std::optional<Situation> situation);

// Adds the decisions, listed by problem, to what the file holds now, and returns the number of its
// entries. Throws FileError rather than destroy another machine's profile or some other file.
size_t save_decisions(const std::string& path, const std::vector<std::vector<Decision>>& decisions,
                      const Machine& machine);

}  // namespace jitsort
