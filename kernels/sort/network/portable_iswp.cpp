#include "kernels/sort/network/unrolled.hpp"

namespace jitsort {
template Entry portable_network<Swap::iswp>(Item, NetworkKind, size_t);
}  // namespace jitsort
