#include "kernels/sort/network/spill_plan.hpp"

#include <algorithm>
#include <limits>
#include <span>

namespace jitsort {
namespace {

constexpr unsigned kNone = std::numeric_limits<unsigned>::max();

size_t next_use(std::span<const Comparator> upcoming, unsigned wire) {
  return std::ranges::find_if(
             upcoming, [&](Comparator next) { return next.low == wire || next.high == wire; }) -
         upcoming.begin();
}

class SpillPlanner {
 public:
  SpillPlanner(unsigned wires, unsigned seats)
      : wire_in_(seats, kNone), seat_of_(wires, kNone), was_loaded_(wires, false) {}

  void fetch(unsigned wire, std::span<const Comparator> upcoming) {
    if (seat_of_[wire] != kNone) return;
    const auto distance = [&](unsigned held) {
      return held == kNone ? upcoming.size() + 1 : next_use(upcoming, held);
    };
    const auto victim = std::ranges::max_element(wire_in_, {}, distance);
    if (*victim != kNone) release(*victim, false);
    *victim = wire;
    seat_of_[wire] = static_cast<unsigned>(victim - wire_in_.begin());
    steps.push_back({SeatStep::Kind::load, wire, seat_of_[wire], !was_loaded_[wire]});
    was_loaded_[wire] = true;
  }

  void swap(Comparator wires) {
    steps.push_back({SeatStep::Kind::swap, wires.low, seat_of_[wires.low], false, wires.high,
                     seat_of_[wires.high]});
  }

  void release(unsigned wire, bool is_final) {
    steps.push_back({SeatStep::Kind::store, wire, seat_of_[wire], is_final});
    wire_in_[seat_of_[wire]] = kNone;
    seat_of_[wire] = kNone;
  }

  std::vector<SeatStep> steps;

 private:
  std::vector<unsigned> wire_in_;
  std::vector<unsigned> seat_of_;
  std::vector<bool> was_loaded_;
};

}  // namespace

std::vector<SeatStep> plan_spills(const Network& network, unsigned seats, bool in_bulk) {
  SpillPlanner planner(network.wires, seats);
  const std::span<const Comparator> all = network.comparators;
  in_bulk = in_bulk && network.wires <= seats;
  for (unsigned wire = 0; in_bulk && wire < network.wires; ++wire) planner.fetch(wire, all);
  for (size_t i = 0; i < all.size(); ++i) {
    planner.fetch(all[i].low, all.subspan(i));
    planner.fetch(all[i].high, all.subspan(i));
    planner.swap(all[i]);
    const std::span<const Comparator> later = all.subspan(i + 1);
    for (const unsigned wire : {all[i].low, all[i].high}) {
      if (!in_bulk && next_use(later, wire) == later.size()) planner.release(wire, true);
    }
  }
  for (unsigned wire = 0; in_bulk && wire < network.wires; ++wire) planner.release(wire, true);
  return std::move(planner.steps);
}

}  // namespace jitsort
