// Orders rows of records by a packed key of any length.
#pragma once

#include "runtime/python/binding.hpp"
#include "runtime/python/packed_key.hpp"
#include "runtime/python/plan.hpp"

namespace jitsort::python {

// Keys are packed and tagged with their indices before the first selection.
inline constexpr Costs kCostsWithIndices{4, 7};

// Writes the records in their new order to `out`, and that order to `indices`. Either may be null.
// A plan that is a sort gives a stable one.
void order_by_key(const Buffer& records, const PackedKey& key, const Plan& plan, std::byte* out,
                  int64_t* indices, const jitsort_threads* threads);

}  // namespace jitsort::python
