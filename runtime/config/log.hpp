// A private spdlog logger: never registered, so a host's own spdlog does not see it.
#pragma once

#include <jitsort/jitsort.h>

#include <array>
#include <memory>
#include <string>
#include <string_view>

#include "kernels/model/by_id.hpp"
#include "kernels/model/text.hpp"

namespace spdlog {
class logger;
}

namespace jitsort {

// spdlog's levels, in its order.
enum class LogLevel { trace, debug, info, warning, error, critical, off };
inline constexpr auto kLogLevels = by_id<Named<LogLevel>>({{LogLevel::trace, "trace"},
                                                           {LogLevel::debug, "debug"},
                                                           {LogLevel::info, "info"},
                                                           {LogLevel::warning, "warning"},
                                                           {LogLevel::error, "error"},
                                                           {LogLevel::critical, "critical"},
                                                           {LogLevel::off, "off"}});

// Not thread-safe; the runtime's lock covers it.
class Log {
 public:
  // Without a callback, messages go to standard error.
  void configure(LogLevel level, jitsort_log_fn callback, void* user);

  [[nodiscard]] bool wants(LogLevel level) const { return level >= level_; }

  template <class... Pieces>
  void operator()(LogLevel level, const Pieces&... pieces) const {
    if (wants(level)) write(level, concat(pieces...));
  }

 private:
  void write(LogLevel level, const std::string& message) const;

  LogLevel level_ = LogLevel::off;
  std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace jitsort
