// How a vector kernel reads its array. A CPU hands stored data straight on to a load only if one
// store holds all of it, so a vector load of items that were just written one by one has to wait.
#pragma once

#include "kernels/model/family.hpp"
#include "kernels/model/operation.hpp"

namespace jitsort {

enum class Loading : uint16_t { whole_vectors, by_item };

constexpr Field loading_field(size_t offset) { return flag_field("itemwise", offset); }

// A longer sort hides the wait, since the first items are in the cache before the last is written.
inline constexpr size_t kMostJustWritten = 64;

// Calls visit(loading) for each that is worth timing at that level.
template <class Visit>
void for_each_loading(const Candidates& candidates, Isa isa, Visit visit) {
  visit(Loading::whole_vectors);
  if (isa == candidates.level && candidates.slot.sizes.max <= kMostJustWritten)
    visit(Loading::by_item);
}

}  // namespace jitsort
