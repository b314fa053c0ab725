#include "kernels/portable/unrolled_networks.hpp"

namespace jitsort {
template Entry portable_network<Swap::tcop>(Item, NetworkKind, size_t);
}  // namespace jitsort
