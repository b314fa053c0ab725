#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <map>
#include <system_error>
#include <thread>

#include "runtime/cli/system.hpp"

namespace jitsort::cli {

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

bool is_variable_set(const char* name) { return std::getenv(name) != nullptr; }

size_t run_isolated(const std::vector<IsolatedTask>& tasks) {
  std::map<pid_t, std::string> running;
  size_t failures = 0;
  const auto wait_until_at_most = [&](size_t count) {
    for (int status = 0; running.size() > count;) {
      const pid_t child = wait(&status);
      if (child < 0)
        throw std::system_error(errno, std::generic_category(), "cannot wait for a check");
      if (WIFSIGNALED(status))
        std::cerr << running[child] << ": FAILED: " << strsignal(WTERMSIG(status)) << '\n';
      if (running.erase(child) != 0 && status != 0) ++failures;
    }
  };
  for (const IsolatedTask& task : tasks) {
    wait_until_at_most(std::max(1U, std::thread::hardware_concurrency()) - 1);
    const pid_t child = fork();
    if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a check");
    if (child == 0) _exit(task.run() ? 0 : 1);
    running[child] = task.title;
  }
  wait_until_at_most(0);
  return failures;
}

}  // namespace jitsort::cli
