// The settings, and the only place in the library that reads the environment.
#pragma once

#include <jitsort/jitsort.h>

#include <optional>
#include <string>

#include "kernels/model/level.hpp"
#include "kernels/model/situation.hpp"
#include "runtime/config/log.hpp"

namespace jitsort {

// When a slot is tuned, if `init` has not done it: never, once that pays, or at its first call.
enum class Autotune : uint8_t { off, on, eager };

struct Settings {
  std::optional<Isa> isa_cap;
  const char* isa_cap_source = "JITSORT_ISA";
  // Paths are absolute, since the program may change its folder later.
  std::optional<std::string> profile;  // unset: the one in the cache folder; empty: none
  std::string cache_folder;            // empty if the user has none
  std::string dump_folder;
  Autotune autotune = Autotune::on;
  std::optional<Situation> tune_for;  // unset: both, and an earlier choice for either one stays
  bool perf_map = false;
  LogLevel log_level = LogLevel::off;
  jitsort_log_fn log_callback = nullptr;
  void* log_user = nullptr;
  std::string ignored;  // variables with a bad value

  // The variables as they were when this was first called. A setuid program sees none.
  static const Settings& from_environment();

  // The highest level that the CPU has and the cap allows.
  [[nodiscard]] Isa permitted_level() const;

  // Throws BadArgument.
  [[nodiscard]] Settings overridden_by(const jitsort_options& options) const;
};

}  // namespace jitsort
