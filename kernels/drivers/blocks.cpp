#include "kernels/drivers/blocks.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "kernels/drivers/screen.hpp"
#include "kernels/drivers/simple_sorts.hpp"
#include "kernels/schedule/row_ops.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

void sort_scratch(std::byte* scratch, size_t rows, size_t row_bytes, const Kernel& self) {
  const size_t block = self.rows;
  const int quarter_bits = std::countr_zero(block / kBlockQuarters);
  const auto quarters = [&](size_t rows_left) {
    return std::min(block, rows_left) >> quarter_bits;
  };
  const auto run_part = [&](unsigned part, size_t row, size_t count = 0, size_t other_row = 0) {
    self.parts[part]->entry(scratch + row * row_bytes, count, scratch + other_row * row_bytes);
  };
  for (size_t row = 0; row < rows; row += block) {
    run_part(sort_block_part(quarters(rows - row)), row);
  }
  for (size_t run = block; run < rows; run *= 2) {
    for (size_t first = 0; first + run < rows; first += 2 * run) {
      const size_t middle = first + run;
      const size_t end = std::min(middle + run, rows);
      run_part(kFlip, middle - 1, end - middle, middle);
      for (size_t distance = run / 2; distance >= block; distance /= 2) {
        for (size_t row = first; row + distance < end; row += 2 * distance) {
          run_part(kHalve, row, std::min(distance, end - row - distance), row + distance);
        }
      }
      for (size_t row = first; row < end; row += block) {
        run_part(clean_block_part(quarters(end - row)), row);
      }
    }
  }
}

// Padding may have taken the place of pairs whose key ties with it. They sort last anyway, so this
// moves them from the array to its end, and returns how many items scratch memory must supply.
template <class S>
[[gnu::cold]] size_t set_last_keys_aside(typename S::Rec* items, size_t n, S shape) {
  size_t rest = n;
  for (size_t i = n; i-- > 0;) {
    if (shape.rank_of(items[i]) == std::numeric_limits<typename S::Key>::max()) {
      items[--rest] = items[i];
    }
  }
  return rest;
}

template <class S>
[[gnu::noinline]] void merge_blocks(typename S::Rec* items, size_t n, const Kernel& self) {
  using Rec = typename S::Rec;
  using Word = std::conditional_t<sizeof(Rec) == 2, int16_t,
                                  std::conditional_t<sizeof(Rec) == 4, int32_t, int64_t>>;
  alignas(64) std::array<Word, 2 * kPayloadPlaneOffset / sizeof(Word)> scratch;

  const size_t lanes = self.lanes;
  const size_t quarter = lanes * self.rows / kBlockQuarters;
  const size_t rows = ((n + quarter - 1) & -quarter) >> std::countr_zero(lanes);
  self.parts[kPack]->entry(items, n, scratch.data());
  sort_scratch(reinterpret_cast<std::byte*>(scratch.data()), rows, lanes * sizeof(Word), self);

  if (sizeof(Rec) > sizeof(Word) && scratch[n - 1] == std::numeric_limits<Word>::max()) {
    n = set_last_keys_aside(items, n, S(self.rank));
    if (n < lanes) {
      std::array<Rec, 64 / sizeof(Word)> row;
      self.parts[kUnpack]->entry(row.data(), lanes, scratch.data());
      std::copy_n(row.begin(), n, items);
      return;
    }
  }
  self.parts[kUnpack]->entry(items, n, scratch.data());
}

template <class S>
int blocks_sort(void* data, size_t n, void* context) {
  const auto& self = *static_cast<const Kernel*>(context);
  const S shape(self.rank);
  auto* const items = static_cast<typename S::Rec*>(data);
  if (n < self.lanes) {
    insertion_sort(items, n, shape);
  } else if (!sort_by_shortcut<kMaxBlocksBytes / sizeof(*items)>(items, n, shape,
                                                                 *self.parts[kScan], self)) {
    merge_blocks<S>(items, n, self);
  }
  return 0;
}

}  // namespace

Entry blocks_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return blocks_sort<S>; });
}

}  // namespace jitsort
