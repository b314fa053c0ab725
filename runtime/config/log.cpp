#include "runtime/config/log.hpp"

#include <spdlog/details/null_mutex.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace jitsort {
namespace {

static_assert([] {
  using enum LogLevel;
  namespace theirs = spdlog::level;
  return int(trace) == theirs::trace && int(debug) == theirs::debug && int(info) == theirs::info &&
         int(warning) == theirs::warn && int(error) == theirs::err &&
         int(critical) == theirs::critical && int(off) == theirs::off;
}());

class CallbackSink final : public spdlog::sinks::base_sink<spdlog::details::null_mutex> {
 public:
  CallbackSink(jitsort_log_fn callback, void* user) : callback_(callback), user_(user) {}

 private:
  void sink_it_(const spdlog::details::log_msg& message) override {
    const std::string text(message.payload.data(), message.payload.size());
    callback_(kLogLevels[message.level].name, text.c_str(), user_);
  }
  void flush_() override {}

  jitsort_log_fn callback_;
  void* user_;
};

}  // namespace

void Log::configure(LogLevel level, jitsort_log_fn callback, void* user) {
  if (level == LogLevel::off) {
    logger_.reset();
  } else {
    spdlog::sink_ptr sink;
    if (callback != nullptr) {
      sink = std::make_shared<CallbackSink>(callback, user);
    } else {
      sink = std::make_shared<spdlog::sinks::stderr_sink_st>();
    }
    logger_ = std::make_shared<spdlog::logger>("jitsort", std::move(sink));
    // spdlog would report a callback's exception on standard error.
    logger_->set_error_handler([](const std::string&) {});
    logger_->set_level(spdlog::level::trace);
  }
  level_ = level;
}

void Log::write(LogLevel level, const std::string& message) const {
  logger_->log(static_cast<spdlog::level::level_enum>(level), spdlog::string_view_t(message));
}

}  // namespace jitsort
