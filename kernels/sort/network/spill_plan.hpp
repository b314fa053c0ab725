// Decides which items of a scalar network are in registers when.
#pragma once

#include <vector>

#include "kernels/networks/network.hpp"

namespace jitsort {

// A seat is the registers of one item. An item that leaves its seat waits at its place in the
// array.
struct SeatStep {
  enum class Kind { load, store, swap };
  Kind kind;
  unsigned wire;  // of a swap, the low one
  unsigned seat;
  bool is_outermost = false;  // the wire's first load or last store
  unsigned high_wire = 0;
  unsigned high_seat = 0;
};

// Evicts the item whose next comparator is furthest away, which is optimal for the given order
// (Belady). With `in_bulk`, items that all fit are loaded first and stored last, in address order.
std::vector<SeatStep> plan_spills(const Network& network, unsigned seats, bool in_bulk);

}  // namespace jitsort
