#include "kernels/networks/reorder.hpp"

#include <algorithm>

namespace jitsort {
namespace {

class LocalityOrder {
 public:
  LocalityOrder(const Network& network, unsigned seats)
      : comparators_(network.comparators),
        seats_(seats),
        next_(network.wires, comparators_.size()),
        later_(comparators_.size()),
        is_seated_(network.wires, 0) {
    for (size_t i = comparators_.size(); i-- > 0;) {
      const auto [low, high] = comparators_[i];
      later_[i] = {next_[low], next_[high]};
      next_[low] = next_[high] = i;
    }
  }

  size_t take() {
    const size_t chosen = choose();
    const auto [low, high] = comparators_[chosen];
    advance(low, later_[chosen][0]);
    advance(high, later_[chosen][1]);
    for (; seated_.size() > seats_; seated_.erase(seated_.begin())) is_seated_[seated_[0]] = 0;
    return chosen;
  }

 private:
  // Itself, if it may run now.
  [[nodiscard]] size_t awaited_by(size_t i) const {
    return std::min(next_[comparators_[i].low], next_[comparators_[i].high]);
  }

  // The earliest that needs no load. Failing that, one that the latest wire is waiting for: going
  // deep before going wide finishes blocks of wires while they are seated.
  [[nodiscard]] size_t choose() const {
    size_t chosen = comparators_.size();
    for (const unsigned wire : seated_) {
      const size_t i = next_[wire];
      const auto [low, high] = comparators_[i];
      if (i < chosen && awaited_by(i) == i && is_seated_[low] != 0 && is_seated_[high] != 0)
        chosen = i;
    }
    if (chosen != comparators_.size()) return chosen;
    chosen = seated_.empty() ? std::ranges::min(next_) : next_[seated_.back()];
    while (awaited_by(chosen) != chosen) chosen = awaited_by(chosen);
    return chosen;
  }

  void advance(unsigned wire, size_t next) {
    next_[wire] = next;
    std::erase(seated_, wire);
    is_seated_[wire] = next != comparators_.size() ? 1 : 0;
    if (is_seated_[wire] != 0) seated_.push_back(wire);
  }

  const std::vector<Comparator>& comparators_;
  size_t seats_;
  std::vector<size_t> next_;                  // each wire's first comparator that has not run
  std::vector<std::array<size_t, 2>> later_;  // what follows each comparator on its two wires
  std::vector<unsigned> seated_;              // by their last use
  std::vector<uint8_t> is_seated_;
};

}  // namespace

std::vector<size_t> order_for_locality(const Network& network, unsigned seats) {
  LocalityOrder order(network, seats);
  std::vector<size_t> indices(network.comparators.size());
  for (size_t& index : indices) index = order.take();
  return indices;
}

Network reorder_for_locality(const Network& network, unsigned seats) {
  Network result{network.wires, {}};
  for (const size_t index : order_for_locality(network, seats))
    result.comparators.push_back(network.comparators[index]);
  return result;
}

}  // namespace jitsort
