// Checks whether an array is in order already.
#pragma once

#include <functional>

#include "kernels/codegen/generate.hpp"
#include "kernels/sort/loading.hpp"

namespace jitsort {

// The scan needs more than this many items. Four comparisons a step make its first branch
// predictable on random keys.
constexpr unsigned order_scan_step(unsigned lanes) { return lanes < 4 ? 4 : lanes; }

// Runs `sort` unless the array is in order, and then `instead`, if there is one.
void schedule_unless_sorted(ItemOps& item_ops, const std::function<void()>& sort,
                            const std::function<void()>& instead = {});

// Generates a kernel that sorts, and that looks first whether there is anything to do where that
// costs little. `schedule` gets floats as they are if `compares_as_float`.
MachineCode generate_sort(const KernelSpec& spec, bool with_listing, Loading loading,
                          const VectorSchedule& schedule, unsigned vectors = 0,
                          bool compares_as_float = false);

struct OrderScan {
  // Receives n if the array is in order, or else the start of the first step that has an item which
  // sorts after the next.
  using Job = size_t;
  static const Family kFamily;
};

// The first index from `first` on whose item sorts after the next, or n. There may be no `scan`.
template <class S>
size_t find_descent(const typename S::Rec* items, size_t first, size_t n, S shape,
                    KernelOf<OrderScan> scan) {
  if (scan && n - first > order_scan_step(scan->lanes)) {
    size_t skipped = 0;
    scan.run(items + first, n - first, &skipped);
    first += skipped;
  }
  for (; first + 1 < n; ++first) {
    if (shape(items[first + 1], items[first])) return first;
  }
  return n;
}

}  // namespace jitsort
