#include "tests/support/proof.hpp"

#include <algorithm>
#include <bitset>
#include <numeric>
#include <unordered_set>

namespace jitsort {
namespace {

using Bits = std::bitset<512>;

// Wires that no comparator has joined take their values independently.
class Groups {
 public:
  explicit Groups(unsigned wires) : group_of_(wires), outputs_(wires) {
    std::iota(group_of_.begin(), group_of_.end(), 0U);
    for (unsigned wire = 0; wire < wires; ++wire) outputs_[wire] = {Bits{}, Bits{}.set(wire)};
  }

  [[nodiscard]] bool joined(Comparator wires) const {
    return group_of_[wires.low] == group_of_[wires.high];
  }

  void join(Comparator wires) {
    const unsigned kept = group_of_[wires.low];
    const unsigned dropped = group_of_[wires.high];
    const std::unordered_set<Bits> left(outputs_[kept].begin(), outputs_[kept].end());
    const std::unordered_set<Bits> right(outputs_[dropped].begin(), outputs_[dropped].end());
    outputs_[kept].clear();
    outputs_[dropped].clear();
    for (const Bits& a : left) {
      for (const Bits& b : right) outputs_[kept].push_back(a | b);
    }
    std::replace(group_of_.begin(), group_of_.end(), dropped, kept);
  }

  void apply(Comparator wires) {
    for (Bits& bits : outputs_[group_of_[wires.low]]) {
      if (bits[wires.low] && !bits[wires.high]) bits.flip(wires.low).flip(wires.high);
    }
  }

  [[nodiscard]] bool all_sorted(unsigned first, unsigned count) const {
    const size_t wires = group_of_.size();
    if (std::count(group_of_.begin(), group_of_.end(), group_of_[0]) != std::ssize(group_of_)) {
      return false;
    }
    return std::ranges::all_of(outputs_[group_of_[0]], [&](const Bits& bits) {
      const Bits wrong = bits ^ (~Bits{} << (wires - bits.count()));
      return (wrong >> first << (wrong.size() - count)).none();
    });
  }

 private:
  std::vector<unsigned> group_of_;
  std::vector<std::vector<Bits>> outputs_;
};

}  // namespace

bool sorts_every_input(const Network& network) {
  return selects_from_every_input(network, 0, network.wires);
}

bool selects_from_every_input(const Network& network, unsigned first, unsigned count) {
  if (network.wires < 2) return true;
  Groups groups(network.wires);
  std::vector<Comparator> pending = network.comparators;
  while (!pending.empty()) {
    // Joining multiplies the sets, so first run all that can run without it.
    if (!groups.joined(pending.front())) groups.join(pending.front());
    std::vector<Comparator> later;
    Bits waiting;
    for (const Comparator wires : pending) {
      if (groups.joined(wires) && !waiting[wires.low] && !waiting[wires.high]) {
        groups.apply(wires);
      } else {
        waiting.set(wires.low).set(wires.high);
        later.push_back(wires);
      }
    }
    pending = std::move(later);
  }
  return groups.all_sorted(first, count);
}

}  // namespace jitsort
