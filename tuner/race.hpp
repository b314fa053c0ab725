// Times kernels against each other.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/model/effort.hpp"
#include "kernels/model/kernel.hpp"
#include "kernels/model/spec.hpp"
#include "tuner/timed_batch.hpp"

namespace jitsort {

struct Contender {
  const Kernel* kernel;
  size_t code_bytes;
  bool is_shared = false;  // it serves neighbouring sizes too
};

// Nanoseconds for each sort, or 0 for a situation that was not timed. Those of an array that was
// just written include writing and reading it.
struct Times {
  double at_rest = 0;
  double just_written = 0;

  [[nodiscard]] double reported() const { return at_rest != 0 ? at_rest : just_written; }
};

struct Standing {
  size_t contender;
  Times ns;
  // The best time, plus the most that this contender loses to the best in either situation. Losses
  // are differences rather than ratios, so that the cost of writing the array drops out of them.
  double score;
};

struct RaceRules {
  TuningEffort effort;
  Situation situation;
  Isa level = Isa::portable;  // of the starters that a contender may call
};

class Race {
 public:
  // There is at least one contender. `helper` is the kernel that the operation builds on, if any.
  Race(std::vector<Contender> contenders, const Slot& slot, const Kernel* helper, RaceRules rules,
       Random& random, Clock clock)
      : contenders_(std::move(contenders)),
        slot_(slot),
        helper_(helper),
        rules_(rules),
        random_(random),
        clock_(clock) {}

  // Checks one contender, or times one once. Returns false when that has ended the race.
  bool advance();

  // The winner, then the others from the lowest score on. A contender whose output is wrong is left
  // out. A shared kernel wins within 12% of the lowest; failing that, the smallest code within 2%.
  [[nodiscard]] const std::vector<Standing>& standings() const { return standings_; }

 private:
  void check_next();
  void time_next();
  void end_round();
  void put_winner_first();
  // The end of those whose score is at most this many times the lowest.
  std::vector<Standing>::iterator within(double factor);

  std::vector<Contender> contenders_;
  Slot slot_;
  const Kernel* helper_;
  RaceRules rules_;
  Random& random_;
  Clock clock_;
  std::optional<OutputCheck> check_;
  std::optional<TimedBatch> batch_;
  size_t checked_ = 0;
  unsigned rounds_ = 0;
  size_t running_ = 0;  // the first so many standings take part in this round
  size_t timed_ = 0;    // and so many have had their turn
  std::vector<Standing> standings_;
};

}  // namespace jitsort
