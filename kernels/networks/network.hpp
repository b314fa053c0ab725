// Sorting networks as plain data.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "kernels/model/by_id.hpp"

namespace jitsort {

// Leaves the item that sorts first on wire `low`. Always low < high.
struct Comparator {
  uint16_t low;
  uint16_t high;
  bool operator==(const Comparator&) const = default;
};

struct Network {
  unsigned wires = 0;
  std::vector<Comparator> comparators;
};

using Layer = std::vector<Comparator>;

enum class NetworkKind : uint16_t {
  best,                   // the fewest comparators known
  bose_nelson_local,      // each half is finished before the next starts
  bose_nelson_parallel,   // the same comparators, layer by layer
  bose_nelson_recursive,  // as local, but the halves are calls
  shallow,                // the fewest layers known
};
inline constexpr auto kNetworkKinds =
    by_id<Named<NetworkKind>>({{NetworkKind::best, "Best"},
                               {NetworkKind::bose_nelson_local, "BN-L"},
                               {NetworkKind::bose_nelson_parallel, "BN-P"},
                               {NetworkKind::bose_nelson_recursive, "BN-R"},
                               {NetworkKind::shallow, "Shallow"}});

inline constexpr std::array kScalarNetworks{NetworkKind::best, NetworkKind::bose_nelson_local,
                                            NetworkKind::bose_nelson_parallel,
                                            NetworkKind::bose_nelson_recursive};

inline constexpr unsigned kMaxScalarWires = 16;
inline constexpr unsigned kMaxListedWires = 32;

}  // namespace jitsort
