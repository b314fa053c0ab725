// Orders rows of records by a packed key of any length.
#pragma once

#include "runtime/python/binding.hpp"
#include "runtime/python/packed_key.hpp"
#include "runtime/python/plan.hpp"

namespace jitsort::python {

// What a selection costs beside a sort, where both move indices.
inline constexpr size_t kPassesToSelectIndices = 8;

// Rows up to this length share vectors in an argsort, which then beats selecting in each.
inline constexpr size_t kLongestArgsortedRow = 64;

// Writes the records in their new order to `out`, and that order to `indices`. Either may be null.
// A plan that is a sort gives a stable one.
void order_by_key(const Buffer& records, const PackedKey& key, const Plan& plan, std::byte* out,
                  int64_t* indices, const jitsort_threads* threads);

}  // namespace jitsort::python
