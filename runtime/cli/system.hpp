// All that the command asks of the operating system.
#pragma once

#include <cstdio>
#include <functional>
#include <string>
#include <vector>

namespace jitsort::cli {

bool is_terminal(std::FILE* stream);
bool is_variable_set(const char* name);

struct IsolatedTask {
  std::string title;
  std::function<bool()> run;  // returns whether it succeeded
};

// Runs each in a process of its own, one for each CPU at a time, and returns how many failed. One
// that crashes is reported.
size_t run_isolated(const std::vector<IsolatedTask>& tasks);

}  // namespace jitsort::cli
