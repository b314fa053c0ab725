#include "kernels/quantile/wanted_ranks.hpp"

#include "kernels/select/select.hpp"

namespace jitsort {

void place_ranks(const ItemLayout& type, std::byte* items, size_t n, std::span<const size_t> ranks,
                 const KernelSource& source, size_t origin) {
  if (ranks.empty()) return;
  // A selection costs about as much as the sort of this many items. Bytes are counted anyway.
  constexpr size_t kItemsForEachRank = 96;
  if (n <= kItemsForEachRank * ranks.size() || type.form == Form::widened)
    return sort_items(type, items, n, source);
  // The lower of two neighbours goes first. The other is then the first of its side, which a top-k
  // finds in one read.
  size_t middle = ranks.size() / 2;
  if (middle != 0 && ranks[middle - 1] + 1 == ranks[middle]) --middle;
  const size_t k = ranks[middle] - origin;
  k == 0 ? sort_ranks(type, items, n, {0, 1}, source) : select_item(type, items, n, k, source);
  place_ranks(type, items, k, ranks.first(middle), source, origin);
  place_ranks(type, items + (k + 1) * type.bytes, n - k - 1, ranks.subspan(middle + 1), source,
              ranks[middle] + 1);
}

}  // namespace jitsort
