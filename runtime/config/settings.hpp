// The settings, and the only place in the library that reads the environment.
#pragma once

#include <jitsort/jitsort.h>

#include <optional>
#include <string>

#include "kernels/model/level.hpp"
#include "runtime/config/log.hpp"

namespace jitsort {

struct Settings {
  std::optional<Isa> isa_cap;
  const char* isa_cap_source = "JITSORT_ISA";
  // Paths are absolute, since the program may change its folder later.
  std::optional<std::string> profile;  // unset: the one in the cache folder; empty: none
  std::string cache_folder;            // empty if the user has none
  std::string dump_folder;
  bool perf_map = false;
  LogLevel log_level = LogLevel::off;
  jitsort_log_fn log_callback = nullptr;
  void* log_user = nullptr;
  std::string ignored;  // variables with a bad value

  // A setuid program sees no variables.
  static Settings from_environment();

  // Throws BadArgument.
  [[nodiscard]] Settings overridden_by(const jitsort_options& options) const;
};

}  // namespace jitsort
