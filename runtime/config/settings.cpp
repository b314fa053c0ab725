#include "runtime/config/settings.hpp"

#include <mutex>

#include "kernels/codegen/cpu.hpp"
#include "kernels/model/text.hpp"
#include "kernels/os/os.hpp"

namespace jitsort {
namespace {

std::optional<Isa> parse_isa(std::string_view text) {
  if (trim(text).empty()) return std::nullopt;
  return find_name(kIsas, trim(text), "level").id;
}

LogLevel parse_log_level(std::string_view text) {
  text = trim(text);
  if (text.empty()) return LogLevel::off;
  // spdlog's own short forms.
  if (equal_ignoring_case(text, "warn")) return LogLevel::warning;
  if (equal_ignoring_case(text, "err")) return LogLevel::error;
  return find_name(kLogLevels, text, "log level").id;
}

bool parse_switch(std::string_view text) {
  constexpr std::array<Named<bool>, 6> kPositions{
      {{false, "0"}, {true, "1"}, {false, "off"}, {true, "on"}, {false, "false"}, {true, "true"}}};
  return !trim(text).empty() && find_name(kPositions, trim(text), "switch").id;
}

Autotune parse_autotune(std::string_view text) {
  using enum Autotune;
  constexpr std::array<Named<Autotune>, 7> kModes{{{off, "0"},
                                                   {on, "1"},
                                                   {off, "off"},
                                                   {on, "on"},
                                                   {off, "false"},
                                                   {on, "true"},
                                                   {eager, "eager"}}};
  return trim(text).empty() ? on : find_name(kModes, trim(text), "autotune mode").id;
}

std::optional<Situation> parse_situation(std::string_view text) {
  if (trim(text).empty()) return std::nullopt;
  return find_name(kSituations, trim(text), "situation").id;
}

[[gnu::hot]] Settings read_environment() {
  Settings settings;
  // A sort must not fail for a typing mistake in its environment, so `info` reports these.
  const auto read = [&](const char* name, auto& setting, auto parse) {
    try {
      setting = parse(os::environment_variable(name));
    } catch (const BadArgument& error) {
      settings.ignored += concat(settings.ignored.empty() ? "" : ". ", name, ": ", error.what());
    }
  };
  read("JITSORT_ISA", settings.isa_cap, parse_isa);
  read("JITSORT_LOG", settings.log_level, parse_log_level);
  read("JITSORT_AUTOTUNE", settings.autotune, parse_autotune);
  read("JITSORT_TUNE_FOR", settings.tune_for, parse_situation);
  read("JITSORT_PERF_MAP", settings.perf_map, parse_switch);
  if (const auto path = os::environment_variable("JITSORT_PROFILE"); !path.empty())
    settings.profile = os::absolute_path(path);
  settings.dump_folder = os::absolute_path(os::environment_variable("JITSORT_DUMP"));
  if (const std::string cache = os::user_cache_folder(); !cache.empty())
    settings.cache_folder = cache + "/jitsort";
  return settings;
}

}  // namespace

[[gnu::hot]] const Settings& Settings::from_environment() {
  // Unlike a static's guard, this survives a fork in its midst.
  static std::once_flag once;
  static const Settings* at_first_call = nullptr;
  std::call_once(once, [] { at_first_call = new Settings(read_environment()); });
  return *at_first_call;
}

[[gnu::hot]] Isa Settings::permitted_level() const {
  Isa level = detect_level();
  while (isa_cap && !includes(*isa_cap, level)) level = traits_of(level).below;
  return level;
}

Settings Settings::overridden_by(const jitsort_options& options) const {
  Settings result = *this;
  if (options.isa != nullptr) {
    result.isa_cap = parse_isa(options.isa);
    result.isa_cap_source = "the isa option";
  }
  if (options.profile != nullptr) result.profile = os::absolute_path(options.profile);
  if (options.dump_folder != nullptr) result.dump_folder = os::absolute_path(options.dump_folder);
  if (options.perf_map != nullptr) result.perf_map = parse_switch(options.perf_map);
  if (options.autotune != nullptr) result.autotune = parse_autotune(options.autotune);
  if (options.tune_for != nullptr) result.tune_for = parse_situation(options.tune_for);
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
