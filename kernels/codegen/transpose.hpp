// Between `lanes` arrays anywhere in memory, and vectors that each hold one word of every array.
#pragma once

#include <functional>
#include <vector>

#include "kernels/codegen/vector_ops.hpp"

namespace jitsort {

// Emits whatever it takes to address the start of array `lane`, for one access.
using ArrayAddress = std::function<Address(unsigned lane)>;

// Only the arrays' own words are touched, and each access is a whole load or store.
std::vector<Value> load_transposed(VectorOps& ops, unsigned words, const ArrayAddress& address_of);
void store_transposed(VectorOps& ops, const std::vector<Value>& columns,
                      const ArrayAddress& address_of);

}  // namespace jitsort
