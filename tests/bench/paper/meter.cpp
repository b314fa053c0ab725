#include "tests/bench/paper/meter.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <system_error>

#include "tests/bench/timing.hpp"

namespace jitsort::bench {

Meter::Meter() {
  perf_event_attr event{};
  event.size = sizeof event;
  event.type = PERF_TYPE_HARDWARE;
  event.config = PERF_COUNT_HW_CPU_CYCLES;
  event.exclude_kernel = event.exclude_hv = 1;
  counter_ =
      static_cast<int>(syscall(SYS_perf_event_open, &event, 0, -1, -1, PERF_FLAG_FD_CLOEXEC));
  std::string cause = std::generic_category().message(errno);
  // Some virtual machines offer a counter that never moves.
  if (counter_ >= 0 && (*this)([] { getppid(); }) == 0) {
    close(counter_);
    counter_ = -1;
    cause = "it stays at 0";
  }
  if (counter_ < 0)
    description_ =
        "nanoseconds from the clock, because there is no cycle counter here (" + cause + ')';
}

Meter::~Meter() {
  if (counter_ >= 0) close(counter_);
}

double Meter::operator()(const std::function<void()>& action) const {
  if (counter_ < 0) return nanoseconds_of(action);
  const auto cycles = [&] {
    uint64_t count = 0;
    if (read(counter_, &count, sizeof count) != sizeof count)
      throw std::runtime_error("cannot read the cycle counter");
    return count;
  };
  const uint64_t start = cycles();
  action();
  return static_cast<double>(cycles() - start);
}

}  // namespace jitsort::bench
