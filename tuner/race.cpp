#include "tuner/race.hpp"

#include <algorithm>
#include <limits>

namespace jitsort {
namespace {

// Within this, the smaller code wins.
constexpr double kNearTie = 1.02;
// Where sizes vary, a kernel that serves several saves a mispredicted jump, which costs as much as
// a small sort. Timing one size cannot show that.
constexpr double kSharedNearTie = 1.12;

struct Budget {
  unsigned rounds;
  size_t batch_bytes;
  double patience;  // how much slower than the leader a contender may be and still run
};
constexpr Budget kQuick{6, 8192, 1.3};
constexpr Budget kThorough{30, 16384, 1.5};

// The first round runs cold code, and one interrupt can spoil another.
constexpr unsigned kRoundsBeforeDropping = 3;
constexpr double kHopeless = 4;

const Budget& budget_of(TuningEffort effort) {
  return effort == TuningEffort::thorough ? kThorough : kQuick;
}

}  // namespace

bool Race::advance() {
  if (checked_ < contenders_.size()) {
    check_next();
    return checked_ < contenders_.size() || !standings_.empty();
  }
  if (run_round()) return true;
  put_winner_first();
  return false;
}

void Race::check_next() {
  if (!check_) check_.emplace(slot_, helper_, random_);
  if (check_->passes(*contenders_[checked_].kernel))
    standings_.push_back({checked_, std::numeric_limits<double>::infinity()});
  if (++checked_ == contenders_.size()) check_.reset();
}

bool Race::run_round() {
  const Budget& budget = budget_of(effort_);
  if (!batch_) batch_.emplace(slot_, helper_, budget.batch_bytes);
  batch_->refill(random_);
  const double cutoff =
      standings_.front().ns * (rounds_ < kRoundsBeforeDropping ? kHopeless : budget.patience);
  const bool may_drop = ++rounds_ >= kRoundsBeforeDropping;
  for (Standing& standing : standings_) {
    if (may_drop && standing.ns > cutoff) break;
    standing.ns =
        std::min(standing.ns, batch_->time(*contenders_[standing.contender].kernel, clock_));
  }
  std::ranges::stable_sort(standings_, {}, &Standing::ns);
  // With one contender left in the running there is nothing more to learn.
  const bool is_decided = may_drop && (standings_.size() == 1 || standings_[1].ns > cutoff);
  return !is_decided && rounds_ < budget.rounds;
}

void Race::put_winner_first() {
  const auto within = [&](double factor) {
    return std::ranges::upper_bound(standings_, standings_.front().ns * factor, {}, &Standing::ns);
  };
  auto winner = std::find_if(standings_.begin(), within(kSharedNearTie), [&](Standing standing) {
    return contenders_[standing.contender].is_shared;
  });
  if (winner == within(kSharedNearTie)) {
    winner = std::ranges::min_element(
        standings_.begin(), within(kNearTie), {},
        [&](Standing standing) { return contenders_[standing.contender].code_bytes; });
  }
  std::rotate(standings_.begin(), winner, winner + 1);
}

}  // namespace jitsort
