// The record of what the dispatch table holds, and its only writer.
#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <vector>

#include "runtime/dispatch_table.hpp"
#include "tuner/tuner.hpp"

namespace jitsort {

enum class Origin { tuned, profile, forced };

struct Selection {
  Decision decision;
  Origin origin = Origin::tuned;

  [[nodiscard]] std::string_view origin_name() const {
    if (origin == Origin::tuned) return name_of(decision.effort);
    return origin == Origin::profile ? "profile" : "forced";
  }
};

class Selections {
 public:
  // Null if nothing serves that size yet.
  [[nodiscard]] const Selection* at(Problem problem, size_t n) const;

  // The sizes around n, which must be served, that share its selection.
  [[nodiscard]] SizeRange run_at(Problem problem, size_t n) const;

  // By ascending size.
  [[nodiscard]] std::vector<const Selection*> all(Problem problem) const;

  // With `keep_forced`, sizes that a forced kernel serves are left to it.
  void publish(const Selection& selection, const Kernel& kernel, bool keep_forced);

  void clear();

 private:
  // A row is empty or has kTableColumns entries.
  std::array<std::vector<std::shared_ptr<const Selection>>, kProblems> rows_;
};

}  // namespace jitsort
