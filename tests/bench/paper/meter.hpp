#pragma once

#include <functional>
#include <string>

namespace jitsort::bench {

// Counts this thread's cycles where the machine lets it, and nanoseconds elsewhere.
class Meter {
 public:
  Meter();
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter();

  double operator()(const std::function<void()>& action) const;

  [[nodiscard]] const char* unit() const { return counter_ >= 0 ? "cycles" : "ns"; }
  [[nodiscard]] const std::string& description() const { return description_; }

 private:
  int counter_ = -1;
  std::string description_ = "CPU cycles from the hardware counter, as in the paper";
};

}  // namespace jitsort::bench
