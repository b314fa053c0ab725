// The failures that the C interface reports, each with a status of its own.
#pragma once

#include <stdexcept>
#include <string>

namespace jitsort {

// A caller's mistake; the message names the cause.
struct BadArgument : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A well-formed request that this machine or this kernel cannot serve.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The system has run out of something other than memory, such as file descriptors. That may pass.
struct Shortage : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct FileError : std::runtime_error {
  explicit FileError(const std::string& cause, bool is_from_shortage = false)
      : std::runtime_error(cause), may_pass(is_from_shortage) {}

  bool may_pass;
};

}  // namespace jitsort
