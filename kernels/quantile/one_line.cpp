#include "kernels/quantile/one_line.hpp"

#include <cstring>

#include "kernels/axis/nans.hpp"
#include "kernels/memory/box_copy.hpp"
#include "kernels/quantile/brackets.hpp"
#include "kernels/quantile/interpolate.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {

bool OneLine::is_bracketed(size_t n) const {
  return n >= kFewestToBracket && quantiles_.fractions.size() <= WantedRanks::kMostQuantiles;
}

size_t OneLine::scratch_bytes(size_t n) const {
  if (!is_bracketed(n)) return n * quantiles_.type.bytes;
  return std::max(kFewestToBracket * quantiles_.type.bytes, bytes_to_bracket(quantiles_.type, n));
}

template <class ItemOfRank>
void OneLine::write_values(size_t counted, LineOutput out, ItemOfRank item_of_rank) const {
  const size_t out_bytes = quantiles_.out_type.bytes;
  const uint64_t nan = quiet_nan_bits(quantiles_.out_type);
  for (size_t i = 0; i < quantiles_.fractions.size(); ++i) {
    std::byte* const value = out.first + i * out.step * out_bytes;
    if (counted == 0) {
      std::memcpy(value, &nan, out_bytes);
      continue;
    }
    const QuantilePosition at = position_of(quantiles_.fractions[i], counted, quantiles_.method);
    interpolate(quantiles_,
                Neighbours{item_of_rank(at.nearer), item_of_rank(at.farther), &at.weight, true, 1},
                value);
  }
}

bool OneLine::write(Line line, LineOutput out, std::byte* scratch) const {
  if (!is_bracketed(line.n)) {
    copy_box(line.start, scratch, {{{line.n, line.stride, 1}}}, quantiles_.type.bytes);
    return write_from_copy(scratch, line.n, out);
  }
  const FoundItems found = find_by_brackets(quantiles_, line, source_, scratch);
  const size_t counted = quantiles_.counted(line.n, found.nans);
  const WantedRanks wanted(quantiles_, counted);
  write_values(counted, out, [&](size_t rank) {
    return reinterpret_cast<const std::byte*>(&found.keys[wanted.index_of(rank)]);
  });
  return quantiles_.is_empty(line.n, found.nans);
}

bool OneLine::write_from_copy(std::byte* items, size_t n, LineOutput out) const {
  const ItemLayout& type = quantiles_.type;
  const size_t nans = count_nans(type, items, n);
  const size_t counted = quantiles_.counted(n, nans);
  if (counted != 0) {
    quantiles_.fractions.size() <= WantedRanks::kMostQuantiles
        ? place_ranks(type, items, n, WantedRanks(quantiles_, counted).all(), source_)
        : sort_items(type, items, n, source_);
  }
  write_values(counted, out, [&](size_t rank) { return items + rank * type.bytes; });
  return quantiles_.is_empty(n, nans);
}

}  // namespace jitsort
