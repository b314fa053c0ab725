// Ranks near either end of rows, by a top-k.
#pragma once

#include "kernels/batch/arrays.hpp"
#include "kernels/model/indices.hpp"
#include "kernels/stable/key_layout.hpp"

namespace jitsort {

// Writes each row's items, unless `out` is null, and their indices, unless those are, back to back.
// Returns false, with nothing done, where another method is faster. Throws std::bad_alloc before it
// writes anything.
bool try_to_stream_rows(const KeyLayout& layout, const void* data, const Arrays& rows, Ranks ranks,
                        void* out, Indices indices, const KernelFinder& finder,
                        const Workers& workers);

}  // namespace jitsort
