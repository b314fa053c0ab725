#include <algorithm>
#include <bit>
#include <limits>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/model/shape.hpp"
#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/shortcuts/shortcuts.hpp"
#include "kernels/sort/simple_sorts.hpp"

namespace jitsort {
namespace {

void sort_scratch(std::byte* scratch, size_t vectors, size_t vector_bytes, const Kernel& self) {
  const size_t block = self.parameters.as<Blocks>().block_vectors;
  const int quarter_bits = std::countr_zero(block / kBlockQuarters);
  const auto quarters = [&](size_t vectors_left) {
    return std::min(block, vectors_left) >> quarter_bits;
  };
  const auto run_part = [&](auto part, size_t vector, size_t count = 0, size_t other_vector = 0) {
    self.part(part).run(scratch + vector * vector_bytes, count,
                        scratch + other_vector * vector_bytes);
  };
  for (size_t vector = 0; vector < vectors; vector += block) {
    run_part(blocks_part::sort_block(quarters(vectors - vector)), vector);
  }
  for (size_t run = block; run < vectors; run *= 2) {
    for (size_t first = 0; first + run < vectors; first += 2 * run) {
      const size_t middle = first + run;
      const size_t end = std::min(middle + run, vectors);
      run_part(blocks_part::kFlip, middle - 1, end - middle, middle);
      for (size_t distance = run / 2; distance >= block; distance /= 2) {
        for (size_t vector = first; vector + distance < end; vector += 2 * distance) {
          run_part(blocks_part::kHalve, vector, std::min(distance, end - vector - distance),
                   vector + distance);
        }
      }
      for (size_t vector = first; vector < end; vector += block) {
        run_part(blocks_part::clean_block(quarters(end - vector)), vector);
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
    if (shape.ordinal_of(items[i]) == std::numeric_limits<typename S::Key>::max()) {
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
  const size_t quarter = lanes * self.parameters.as<Blocks>().block_vectors / kBlockQuarters;
  const size_t vectors = ((n + quarter - 1) & -quarter) >> std::countr_zero(lanes);
  self.part(blocks_part::kPack).run(items, n, scratch.data());
  sort_scratch(reinterpret_cast<std::byte*>(scratch.data()), vectors, lanes * sizeof(Word), self);

  if (sizeof(Rec) > sizeof(Word) && scratch[n - 1] == std::numeric_limits<Word>::max()) {
    n = set_last_keys_aside(items, n, S(self.ordinals));
    if (n < lanes) {
      std::array<Rec, 64 / sizeof(Word)> vector;
      self.part(blocks_part::kUnpack).run(vector.data(), lanes, scratch.data());
      std::copy_n(vector.begin(), n, items);
      return;
    }
  }
  self.part(blocks_part::kUnpack).run(items, n, scratch.data());
}

template <class S>
void blocks_sort(typename S::Rec* items, size_t n, const Kernel& self) {
  const S shape(self.ordinals);
  if (n < self.lanes) {
    insertion_sort(items, n, shape);
  } else if (!sort_by_shortcut<kMaxBlocksBytes / sizeof(*items)>(
                 items, n, shape,
                 {self.ordinals, self.part(blocks_part::kScan), self.part(blocks_part::kMerge)},
                 self)) {
    merge_blocks<S>(items, n, self);
  }
}

}  // namespace

Entry blocks_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return entry_for<blocks_sort<S>>; });
}

}  // namespace jitsort
