// What the settings come to on this machine: the level that is tuned, and its profile. Finding that
// out takes system calls and a file, so it is done in short pieces, and only when it is needed.
#pragma once

#include <map>

#include "kernels/catalog/catalog.hpp"
#include "runtime/config/profile_source.hpp"

namespace jitsort {

class Platform {
 public:
  Platform(const Settings& settings, const Log& log);

  // After the settings have changed.
  void choose_level();
  void reload_profile() { loader_.emplace(); }

  // The process may not map code, perhaps since it has entered a sandbox. What is mapped still
  // runs.
  void refuse_code(const std::string& cause);

  // Does one piece, and returns false if none was left.
  bool prepare_further();
  void prepare() {
    while (prepare_further()) continue;
  }

  // If that is news.
  void log_level();

  // The rest holds once it is prepared.
  [[nodiscard]] const Machine& machine() const { return machine_; }
  [[nodiscard]] const std::string& level_reason() const { return level_reason_; }
  [[nodiscard]] const std::string& code_refusal() const { return code_refusal_; }
  [[nodiscard]] bool refuses_code() const { return !code_refusal_.empty(); }
  [[nodiscard]] const ProfileSource& profile() const { return profile_; }
  const std::vector<Decision>& saved_decisions(const Problem& problem);

 private:
  void settle_level();

  const Settings& settings_;
  const Log& log_;
  Machine machine_;
  std::string level_reason_;
  std::string code_refusal_;  // why code cannot be generated or run; empty if it can
  bool needs_probe_ = false;
  bool is_level_logged_ = false;
  std::optional<ProfileLoader> loader_{std::in_place};
  ProfileSource profile_;
  std::map<Problem, std::vector<Decision>, ProblemOrder> saved_;
};

}  // namespace jitsort
