#include "tuner/race.hpp"

#include <algorithm>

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
  time_next();
  if (timed_ == running_) end_round();
  if (running_ == 0) put_winner_first();
  return running_ != 0;
}

void Race::check_next() {
  if (!check_) check_.emplace(slot_, helper_, random_);
  if (check_->passes(*contenders_[checked_].kernel)) standings_.push_back({checked_, {}, 0});
  running_ = standings_.size();
  if (++checked_ == contenders_.size()) check_.reset();
}

void Race::time_next() {
  if (!batch_) batch_.emplace(slot_, helper_, budget_of(rules_.effort).batch_bytes, rules_.level);
  if (timed_ == 0) batch_->refill(random_);
  Standing& standing = standings_[timed_++];
  const auto time = [&](Situation situation, double& best) {
    if (rules_.situation != situation && rules_.situation != Situation::both) return;
    const double ns = batch_->time(*contenders_[standing.contender].kernel, situation, clock_);
    best = rounds_ == 0 ? ns : std::min(best, ns);
  };
  time(Situation::at_rest, standing.ns.at_rest);
  time(Situation::just_written, standing.ns.just_written);
}

void Race::end_round() {
  Times best = standings_.front().ns;
  for (const Standing& standing : standings_) {
    best = {std::min(best.at_rest, standing.ns.at_rest),
            std::min(best.just_written, standing.ns.just_written)};
  }
  for (Standing& standing : standings_) {
    standing.score = best.reported() + std::max(standing.ns.at_rest - best.at_rest,
                                                standing.ns.just_written - best.just_written);
  }
  std::ranges::stable_sort(standings_, {}, &Standing::score);

  const Budget& budget = budget_of(rules_.effort);
  timed_ = 0;
  if (++rounds_ + 1 < kRoundsBeforeDropping) return;
  const double patience = rounds_ < kRoundsBeforeDropping ? kHopeless : budget.patience;
  running_ = within(patience) - standings_.begin();
  // With one contender left in the running there is nothing more to learn.
  if (rounds_ == budget.rounds || (running_ == 1 && rounds_ >= kRoundsBeforeDropping)) running_ = 0;
}

std::vector<Standing>::iterator Race::within(double factor) {
  return std::ranges::upper_bound(standings_, standings_.front().score * factor, {},
                                  &Standing::score);
}

void Race::put_winner_first() {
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
