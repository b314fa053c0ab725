// The failures that the C interface reports, each with a status of its own.
#pragma once

#include <stdexcept>

namespace jitsort {

// A caller's mistake; the message names the cause.
struct BadArgument : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A well-formed request that this machine or this kernel cannot serve.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct FileError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace jitsort
