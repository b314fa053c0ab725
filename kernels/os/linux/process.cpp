#include <sched.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "kernels/os/linux/cpuinfo.hpp"
#include "kernels/os/os.hpp"

#if defined(__aarch64__)
#include <fstream>
#endif

namespace jitsort::os {

[[gnu::hot]] std::string_view environment_variable(const char* name) {
  const char* const value = secure_getenv(name);
  return value != nullptr ? value : "";
}

[[gnu::hot]] std::string user_cache_folder() {
  if (const auto cache = environment_variable("XDG_CACHE_HOME"); cache.starts_with('/'))
    return std::string(cache);
  const auto home = environment_variable("HOME");
  return home.empty() ? "" : absolute_path(home) + "/.cache";
}

size_t usable_cpus() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0
             ? CPU_COUNT(&allowed)
             : std::max(1U, std::thread::hardware_concurrency());
}

int64_t steady_nanoseconds() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::nanoseconds>(now).count();
}

int64_t process_id() { return getpid(); }

#if defined(__aarch64__)
bool has_neon() {
  constexpr unsigned long kHasNeon = 1 << 1;
  return (getauxval(AT_HWCAP) & kHasNeon) != 0;
}

std::vector<CoreType> core_types() {
  constexpr unsigned long kHasCpuId = 1 << 11;
  if ((getauxval(AT_HWCAP) & kHasCpuId) == 0) return {};
  // Linux answers this privileged read itself.
  uint64_t id = 0;
  asm volatile("mrs %0, midr_el1" : "=r"(id));
  std::string cpuinfo;
  std::getline(std::ifstream("/proc/cpuinfo"), cpuinfo, '\0');
  return core_types_in(
      cpuinfo, {static_cast<unsigned>(id >> 24 & 0xff), static_cast<unsigned>(id >> 4 & 0xfff)});
}
#endif

}  // namespace jitsort::os
