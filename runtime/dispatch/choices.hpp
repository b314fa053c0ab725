// Writes the dispatch table for sizes from 2 up, and records what it holds.
#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "runtime/dispatch/dispatch_table.hpp"
#include "tuner/tuner.hpp"

namespace jitsort {

// A stopgap is a portable kernel chosen during a shortage. It is not saved, and any tuning replaces
// it.
enum class Origin { tuned, profile, forced, stopgap };

struct Chosen {
  Decision decision;
  Origin origin = Origin::tuned;

  [[nodiscard]] std::string_view origin_name() const {
    if (origin == Origin::tuned || origin == Origin::stopgap) return name_of(decision.effort);
    return origin == Origin::profile ? "profile" : "forced";
  }
};

class Choices {
 public:
  // Null if nothing serves that size yet.
  [[nodiscard]] const Chosen* at(const Problem& problem, size_t n) const;

  // The sizes around n, which must be served, that share its choice.
  [[nodiscard]] SizeRange run_at(const Problem& problem, size_t n) const;

  [[nodiscard]] std::vector<Problem> problems() const;

  // Of one of those problems, by ascending size.
  [[nodiscard]] std::vector<const Chosen*> all(const Problem& problem) const;

  // With `keep_forced`, sizes that a forced kernel serves are left to it.
  void publish(const Chosen& choice, const Kernel& kernel, bool keep_forced);

  void clear();

 private:
  using BySize = std::vector<std::shared_ptr<const Chosen>>;
  std::map<Problem, BySize, ProblemOrder> by_problem_;
};

}  // namespace jitsort
