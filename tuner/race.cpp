#include "tuner/race.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>
#include <limits>

#include "tuner/check.hpp"
#include "tuner/trial_finder.hpp"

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

// Arrays side by side, as callers have them: a kernel pays for what it does to its neighbour.
class Batch {
 public:
  Batch(const Slot& slot, const Kernel* helper, size_t batch_bytes)
      : trial_(slot.operation->trial(slot)),
        helper_(helper),
        layout_(layout_of(slot.item)),
        n_(typical_size(slot)),
        array_bytes_(n_ * layout_.bytes),
        arrays_(count_arrays(batch_bytes)),
        input_((arrays_ * array_bytes_ + 7) / 8),
        work_(input_.size()) {}

  // New keys each round, so that no branch predictor learns them.
  void refill(Random& random) {
    std::ranges::generate(input_, std::ref(random));
    // Real doubles crowd into a few exponents, which matters to tags; random bits would not.
    if (layout_.kind == KeyKind::floating && layout_.key_bytes == 8) {
      for (uint64_t& word : input_)
        word = std::bit_cast<uint64_t>(static_cast<double>(static_cast<int64_t>(word)));
    }
    trial_->adapt(data_in(input_));
  }

  double time(const Kernel& kernel, Clock clock) {
    const TrialFinder finder(trial_->problem, kernel, helper_);
    std::memcpy(work_.data(), input_.data(), 8 * input_.size());
    const int64_t start = clock();
    trial_->run(finder.source(), data_in(work_));
    return static_cast<double>(clock() - start) / static_cast<double>(arrays_);
  }

 private:
  [[nodiscard]] size_t count_arrays(size_t batch_bytes) const {
    constexpr size_t kMostArrays = 512;
    constexpr size_t kMostLanes = 32;
    const size_t arrays = std::clamp<size_t>(batch_bytes / array_bytes_, 1, kMostArrays);
    // Whole blocks of lanes, and an odd number of them so that a column does not crowd one cache
    // set.
    return trial_->shares_vectors ? (arrays / kMostLanes | 1) * kMostLanes : arrays;
  }

  [[nodiscard]] TrialData data_in(std::vector<uint64_t>& words) const {
    return {reinterpret_cast<std::byte*>(words.data()), arrays_, n_};
  }

  std::unique_ptr<Trial> trial_;
  const Kernel* helper_;
  const ItemLayout& layout_;
  size_t n_;
  size_t array_bytes_;
  size_t arrays_;
  std::vector<uint64_t> input_;
  std::vector<uint64_t> work_;
};

}  // namespace

std::vector<Standing> race(std::span<const Contender> contenders, const Slot& slot,
                           const Kernel* helper, TuningEffort effort, Random& random, Clock clock) {
  std::vector<Standing> standings;
  OutputCheck check(slot, helper, random);
  for (size_t i = 0; i < contenders.size(); ++i) {
    if (check.passes(*contenders[i].kernel)) {
      standings.push_back({i, std::numeric_limits<double>::infinity()});
    }
  }
  if (standings.empty()) return standings;

  const Budget& budget = effort == TuningEffort::thorough ? kThorough : kQuick;
  Batch batch(slot, helper, budget.batch_bytes);
  for (unsigned round = 0; round < budget.rounds; ++round) {
    batch.refill(random);
    const double cutoff =
        standings.front().ns * (round < kRoundsBeforeDropping ? kHopeless : budget.patience);
    for (Standing& standing : standings) {
      if (round + 1 >= kRoundsBeforeDropping && standing.ns > cutoff) break;
      standing.ns =
          std::min(standing.ns, batch.time(*contenders[standing.contender].kernel, clock));
    }
    std::ranges::stable_sort(standings, {}, &Standing::ns);
    // With one contender left in the running there is nothing more to learn.
    if (round + 1 >= kRoundsBeforeDropping && (standings.size() == 1 || standings[1].ns > cutoff))
      break;
  }

  const auto within = [&](double factor) {
    return std::ranges::upper_bound(standings, standings.front().ns * factor, {}, &Standing::ns);
  };
  auto winner = std::find_if(standings.begin(), within(kSharedNearTie), [&](Standing standing) {
    return contenders[standing.contender].is_shared;
  });
  if (winner == within(kSharedNearTie)) {
    winner = std::ranges::min_element(
        standings.begin(), within(kNearTie), {},
        [&](Standing standing) { return contenders[standing.contender].code_bytes; });
  }
  std::rotate(standings.begin(), winner, winner + 1);
  return standings;
}

}  // namespace jitsort
