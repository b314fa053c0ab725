#include "kernels/sort/network/unrolled.hpp"

namespace jitsort {
template Entry portable_network<Swap::tie>(Item, NetworkKind, size_t);
}  // namespace jitsort
