// Ranks near one end of a long row, as for a top k: one pass finds the few records that matter.
#pragma once

#include <optional>

#include "runtime/python/packed_key.hpp"
#include "runtime/python/positions.hpp"

namespace jitsort::python {

// Fills `order` with the row's indices, so that the stretch returned has those that a sort would
// put there, in any order, and covers the wanted ranks. Returns nothing, and leaves `order`
// unspecified, where the ranks are too far in or a sample misleads.
std::optional<Stretch> sift(const PackedKey& key, const std::byte* row, std::span<int64_t> order,
                            std::span<const Stretch> wanted);

}  // namespace jitsort::python
