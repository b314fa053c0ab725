#include "kernels/schedule/spill_plan.hpp"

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
  SpillPlanner(unsigned wires, unsigned slots)
      : wire_in_(slots, kNone), slot_of_(wires, kNone), was_loaded_(wires, false) {}

  void fetch(unsigned wire, std::span<const Comparator> upcoming) {
    if (slot_of_[wire] != kNone) return;
    const auto distance = [&](unsigned held) {
      return held == kNone ? upcoming.size() + 1 : next_use(upcoming, held);
    };
    const auto victim = std::ranges::max_element(wire_in_, {}, distance);
    if (*victim != kNone) release(*victim, false);
    *victim = wire;
    slot_of_[wire] = static_cast<unsigned>(victim - wire_in_.begin());
    steps.push_back({SlotStep::Kind::load, wire, slot_of_[wire], !was_loaded_[wire]});
    was_loaded_[wire] = true;
  }

  void swap(Comparator wires) {
    steps.push_back({SlotStep::Kind::swap, wires.low, slot_of_[wires.low], false, wires.high,
                     slot_of_[wires.high]});
  }

  void release(unsigned wire, bool is_final) {
    steps.push_back({SlotStep::Kind::store, wire, slot_of_[wire], is_final});
    wire_in_[slot_of_[wire]] = kNone;
    slot_of_[wire] = kNone;
  }

  std::vector<SlotStep> steps;

 private:
  std::vector<unsigned> wire_in_;
  std::vector<unsigned> slot_of_;
  std::vector<bool> was_loaded_;
};

}  // namespace

std::vector<SlotStep> plan_spills(const Network& network, unsigned slots, bool in_bulk) {
  SpillPlanner planner(network.wires, slots);
  const std::span<const Comparator> all = network.comparators;
  in_bulk = in_bulk && network.wires <= slots;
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
