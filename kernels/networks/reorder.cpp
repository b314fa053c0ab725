#include "kernels/networks/reorder.hpp"

#include <algorithm>
#include <cstddef>

namespace jitsort {

// Of the comparators that may run next, takes the one with the most wires among those used lately.
Network reorder_for_locality(const Network& network, unsigned seats) {
  Network result{network.wires, {}};
  std::vector<Comparator> pending = network.comparators;
  std::vector<unsigned> recent;
  while (!pending.empty()) {
    uint64_t blocked = 0;
    auto chosen = pending.begin();
    ptrdiff_t most_hits = -1;
    for (auto next = pending.begin(); next != pending.end() && most_hits < 2; ++next) {
      const uint64_t wires = uint64_t{1} << next->low | uint64_t{1} << next->high;
      if ((blocked & wires) == 0) {
        const auto hits =
            std::ranges::count(recent, next->low) + std::ranges::count(recent, next->high);
        if (hits > most_hits) chosen = next;
        most_hits = std::max(most_hits, hits);
      }
      blocked |= wires;
    }
    for (const unsigned wire : {chosen->low, chosen->high}) {
      std::erase(recent, wire);
      recent.push_back(wire);
    }
    while (recent.size() > seats) recent.erase(recent.begin());
    result.comparators.push_back(*chosen);
    pending.erase(chosen);
  }
  return result;
}

}  // namespace jitsort
