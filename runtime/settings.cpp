#include "runtime/settings.hpp"

#include <cstdlib>
#include <filesystem>

#include "kernels/text.hpp"

namespace jitsort {
namespace {

std::string_view variable(const char* name) {
  const char* const value = secure_getenv(name);
  return value != nullptr ? value : "";
}

std::string anchored(std::string_view path) {
  std::error_code failure;
  const std::filesystem::path whole = std::filesystem::absolute(path, failure);
  return path.empty() || failure ? std::string(path) : whole.string();
}

std::optional<Isa> parse_isa(std::string_view text) {
  if (trim(text).empty()) return std::nullopt;
  return Isa(index_of_name(kIsas, trim(text), "level"));
}

LogLevel parse_log_level(std::string_view text) {
  text = trim(text);
  if (text.empty()) return LogLevel::off;
  // spdlog's own short forms.
  if (equal_ignoring_case(text, "warn")) return LogLevel::warning;
  if (equal_ignoring_case(text, "err")) return LogLevel::error;
  return LogLevel(index_of_name(kLogLevelNames, text, "log level"));
}

bool parse_switch(std::string_view text) {
  constexpr std::array<std::string_view, 6> kOffThenOn{"0", "1", "off", "on", "false", "true"};
  return !trim(text).empty() && index_of_name(kOffThenOn, trim(text), "switch") % 2 == 1;
}

}  // namespace

Settings Settings::from_environment() {
  Settings settings;
  // A sort must not fail for a typing mistake in its environment, so `info` reports these.
  const auto read = [&](const char* name, auto& setting, auto parse) {
    try {
      setting = parse(variable(name));
    } catch (const BadArgument& error) {
      settings.ignored += concat(settings.ignored.empty() ? "" : ". ", name, ": ", error.what());
    }
  };
  read("JITSORT_ISA", settings.isa_cap, parse_isa);
  read("JITSORT_LOG", settings.log_level, parse_log_level);
  read("JITSORT_PERF_MAP", settings.perf_map, parse_switch);
  if (const auto path = variable("JITSORT_PROFILE"); !path.empty())
    settings.profile = anchored(path);
  settings.dump_folder = anchored(variable("JITSORT_DUMP"));
  if (const auto cache = variable("XDG_CACHE_HOME"); cache.starts_with('/')) {
    settings.cache_folder = concat(cache, "/jitsort");
  } else if (const auto home = variable("HOME"); !home.empty()) {
    settings.cache_folder = concat(anchored(home), "/.cache/jitsort");
  }
  return settings;
}

Settings Settings::overridden_by(const jitsort_options& options) const {
  Settings result = *this;
  if (options.isa != nullptr) {
    result.isa_cap = parse_isa(options.isa);
    result.isa_cap_source = "the isa option";
  }
  if (options.profile != nullptr) result.profile = anchored(options.profile);
  if (options.dump_folder != nullptr) result.dump_folder = anchored(options.dump_folder);
  if (options.perf_map != nullptr) result.perf_map = parse_switch(options.perf_map);
  if (options.log != nullptr) {
    result.log_callback = options.log;
    result.log_user = options.log_user;
    if (result.log_level == LogLevel::off) result.log_level = LogLevel::info;
  }
  if (options.log_level != nullptr) {
    result.log_level = parse_log_level(options.log_level);
    if (*options.log_level == '\0') result.log_callback = nullptr;
  }
  return result;
}

}  // namespace jitsort
