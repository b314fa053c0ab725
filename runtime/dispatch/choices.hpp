// Writes the dispatch table for sizes from 2 up, and records what it holds.
#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "kernels/starter/starter_set.hpp"
#include "runtime/dispatch/dispatch_table.hpp"
#include "tuner/tuner.hpp"

namespace jitsort {

// A stopgap is chosen during a shortage, and any tuning replaces it. A starter is chosen for good
// where no code can be generated. Neither is saved.
enum class Origin { tuned, profile, forced, stopgap, starter };

struct Chosen {
  Decision decision;
  Origin origin = Origin::tuned;
  std::optional<Starter> starter{};        // if the kernel is one, and so is not in the store
  std::optional<SizeRange> saved_sizes{};  // of its entry in the profile, which may span slots

  static Chosen of(const Starter& starter, SizeRange sizes, Origin origin) {
    return {{starter.spec, sizes}, origin, starter};
  }

  [[nodiscard]] std::string_view origin_name() const {
    if (starter && origin != Origin::forced) return "starter";
    if (origin == Origin::tuned || origin == Origin::stopgap) return name_of(decision.effort);
    return origin == Origin::profile ? "profile" : "forced";
  }
};

class Choices {
 public:
  // Null if nothing is chosen for that size yet. A starter may serve it meanwhile.
  [[nodiscard]] const Chosen* at(const Problem& problem, size_t n) const;

  [[nodiscard]] bool has_gaps_in(const Slot& slot) const;

  // The sizes around n that share its choice or, if it has none, its slot and that lack.
  [[nodiscard]] SizeRange run_at(const Problem& problem, size_t n) const;

  [[nodiscard]] std::vector<Problem> problems() const;

  // By ascending size.
  [[nodiscard]] std::vector<const Chosen*> all(const Problem& problem) const;

  // Whether no tuning with that effort, and for that situation, would replace any of the slot's
  // choices.
  [[nodiscard]] bool is_settled(const Slot& slot, TuningEffort effort,
                                std::optional<Situation> situation = {}) const;
  [[nodiscard]] bool has_stopgaps() const;

  // With `keep_forced`, sizes that a forced kernel serves are left to it.
  void publish(const Chosen& choice, const Kernel& kernel, bool keep_forced);

  void clear();

 private:
  using BySize = std::vector<std::shared_ptr<const Chosen>>;
  std::map<Problem, BySize, ProblemOrder> by_problem_;
};

}  // namespace jitsort
