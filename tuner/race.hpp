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

struct Standing {
  size_t contender;
  double ns;  // per sort
};

class Race {
 public:
  // There is at least one contender. `helper` is the kernel that the operation builds on, if any.
  Race(std::vector<Contender> contenders, const Slot& slot, const Kernel* helper,
       TuningEffort effort, Random& random, Clock clock)
      : contenders_(std::move(contenders)),
        slot_(slot),
        helper_(helper),
        effort_(effort),
        random_(random),
        clock_(clock) {}

  // Checks one contender, or times one round. Returns false when that has ended the race.
  bool advance();

  // The winner, then the others from the fastest on. A contender whose output is wrong is left out.
  // A shared kernel wins within 12% of the fastest; failing that, the smallest code within 2%.
  [[nodiscard]] const std::vector<Standing>& standings() const { return standings_; }

 private:
  void check_next();
  bool run_round();  // returns whether another should follow
  void put_winner_first();

  std::vector<Contender> contenders_;
  Slot slot_;
  const Kernel* helper_;
  TuningEffort effort_;
  Random& random_;
  Clock clock_;
  std::optional<OutputCheck> check_;
  std::optional<TimedBatch> batch_;
  size_t checked_ = 0;
  unsigned rounds_ = 0;
  std::vector<Standing> standings_;
};

}  // namespace jitsort
