// perf looks for the names of generated code in /tmp/perf-PID.map.
#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cstdio>

#include "kernels/model/text.hpp"
#include "kernels/os/linux/file_descriptor.hpp"
#include "kernels/os/os.hpp"

namespace jitsort::os {

void announce_to_profiler(std::span<const NamedCode> kernels) {
  std::string lines;
  for (const NamedCode& kernel : kernels) {
    std::array<char, 40> place{};
    std::snprintf(place.data(), place.size(), "%zx %zx ", kernel.address(), kernel.bytes.size());
    lines += concat(place.data(), kernel.name, '\n');
  }
  // Other code generators in the process append too. Anyone may have put something at this path.
  const std::string path = concat("/tmp/perf-", getpid(), ".map");
  const FileDescriptor file(open(
      path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600));
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0)
    throw FileError(concat(path, ": ", errno_text()));
  if (!S_ISREG(status.st_mode) || status.st_uid != geteuid() || status.st_nlink != 1)
    throw FileError(concat(path, " is not this user's own file"));
  if (!file.write_all(lines.data(), lines.size()))
    throw FileError(concat(path, ": ", errno_text()));
}

}  // namespace jitsort::os
