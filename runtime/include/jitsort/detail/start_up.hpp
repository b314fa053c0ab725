// Tuning and settings. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <jitsort/detail/types.hpp>
#include <optional>
#include <string>
#include <vector>

namespace jitsort {

enum class Effort {
  estimate = JITSORT_EFFORT_ESTIMATE,
  quick = JITSORT_EFFORT_QUICK,
  thorough = JITSORT_EFFORT_THOROUGH,
};

// The fields mean what jitsort_options' do. An unset setting stays as it is.
struct Options {
  std::vector<Type> types{};     // empty: every type
  std::optional<Order> order{};  // unset: both
  Effort effort = Effort::quick;
  bool batches = false;   // the kernels for rows, columns and segments too
  bool argsorts = false;  // those for argsort and all that builds on it too
  bool retune = false;
  std::function<void(Type type, size_t done, size_t total)> progress{};

  std::optional<std::string> isa{};
  std::optional<std::string> profile{};
  std::optional<std::string> log_level{};
  std::optional<std::string> dump_folder{};
  std::optional<bool> perf_map{};
  jitsort_log_fn log = nullptr;  // outlives the call, hence a plain function
  void* log_user = nullptr;
  std::optional<std::string> autotune{};  // "on", "off" or "eager"
  std::optional<std::string> tune_for{};  // "at-rest", "just-written" or "both"
};

namespace detail {

inline jitsort_options settings_of(const Options& options) {
  const auto text = [](const std::optional<std::string>& setting) {
    return setting ? setting->c_str() : nullptr;
  };
  jitsort_options raw{};
  raw.struct_size = sizeof raw;
  raw.isa = text(options.isa);
  raw.profile = text(options.profile);
  raw.log_level = text(options.log_level);
  raw.dump_folder = text(options.dump_folder);
  if (options.perf_map) raw.perf_map = *options.perf_map ? "1" : "0";
  raw.autotune = text(options.autotune);
  raw.tune_for = text(options.tune_for);
  raw.log = options.log;
  raw.log_user = options.log_user;
  return raw;
}

}  // namespace detail

inline void configure(const Options& options) {
  const jitsort_options raw = detail::settings_of(options);
  detail::check(jitsort_configure(&raw));
}

inline void init(const Options& options = {}) {
  std::vector<jitsort_type> types;
  types.reserve(options.types.size());
  for (const Type type : options.types) types.push_back(static_cast<jitsort_type>(type));

  jitsort_options raw = detail::settings_of(options);
  raw.types = types.data();
  raw.type_count = types.size();
  if (options.order) raw.orders = JITSORT_ORDERS_ASCENDING + static_cast<int>(*options.order);
  raw.effort = static_cast<jitsort_effort>(options.effort);
  raw.batches = options.batches ? 1 : 0;
  raw.argsorts = options.argsorts ? 1 : 0;
  raw.retune = options.retune ? 1 : 0;

  detail::Callback<const decltype(options.progress)&> progress{options.progress, {}};
  if (options.progress) {
    raw.progress_user = &progress;
    raw.progress = [](jitsort_type type, size_t done, size_t total, void* user) {
      (*static_cast<decltype(progress)*>(user))(static_cast<Type>(type), done, total);
    };
  }
  progress.finish(jitsort_init(&raw));
}

inline void save_profile() { detail::check(jitsort_save_profile(nullptr)); }
inline void save_profile(const std::string& path) {
  detail::check(jitsort_save_profile(path.c_str()));
}

inline void force(const std::string& kernel) { detail::check(jitsort_force(kernel.c_str())); }

}  // namespace jitsort
