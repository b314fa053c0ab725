// An argsort as a user of VQSort would write it: each key is packed with its index, and sorted.
#pragma once

#include <hwy/contrib/sort/vqsort.h>

#include <bit>
#include <limits>
#include <type_traits>
#include <vector>

namespace jitsort::bench {

template <class Key>
class PackedArgsort {
 public:
  explicit PackedArgsort(size_t n) : packed_(n) {}

  void operator()(const Key* keys, size_t* order) {
    Packed* const packed = packed_.data();
    const size_t n = packed_.size();
    for (size_t i = 0; i < n; ++i) {
      if constexpr (sizeof(Key) <= 4) {
        packed[i] = uint64_t{ordinal_of(keys[i])} << 32 | i;
      } else {
        packed[i] = {i, ordinal_of(keys[i])};
      }
    }
    hwy::VQSort(packed, n, hwy::SortAscending());
    for (size_t i = 0; i < n; ++i) {
      if constexpr (sizeof(Key) <= 4) {
        order[i] = static_cast<uint32_t>(packed[i]);
      } else {
        order[i] = packed[i].value;
      }
    }
  }

 private:
  using Bits = std::conditional_t<sizeof(Key) <= 4, uint32_t, uint64_t>;
  using Packed = std::conditional_t<sizeof(Key) <= 4, uint64_t, hwy::K64V64>;

  static Bits ordinal_of(Key key) {
    if constexpr (std::is_floating_point_v<Key>) {
      constexpr int kTop = 8 * sizeof(Key) - 1;
      const auto bits = std::bit_cast<Bits>(key);
      return bits ^ (-(bits >> kTop) | Bits{1} << kTop);
    }
    return static_cast<Bits>(key) - static_cast<Bits>(std::numeric_limits<Key>::min());
  }

  std::vector<Packed> packed_;
};

}  // namespace jitsort::bench
