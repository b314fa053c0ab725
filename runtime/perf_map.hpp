// /tmp/perf-PID.map, where perf looks for the names of generated code.
#pragma once

#include <sys/types.h>

#include <span>

#include "kernels/store.hpp"

namespace jitsort {

class PerfMap {
 public:
  // Appends those of `all` that this process's file lacks. Throws FileError.
  void update(std::span<const PlacedCode> all);

 private:
  pid_t process_ = 0;
  size_t written_ = 0;
};

}  // namespace jitsort
