#include "kernels/estimate.hpp"

#include <bit>

#include "kernels/drivers/blocks.hpp"
#include "kernels/drivers/rss.hpp"
#include "kernels/families.hpp"
#include "kernels/networks/bitonic.hpp"

namespace jitsort {
namespace {

Swap branchless_swap(Isa level) { return level == Isa::portable ? Swap::tcop : Swap::cm4; }

// Up to here a scalar network beats the vector ones.
size_t scalar_limit(Item item, Isa level) {
  if (!has_vectors(level)) return kMaxScalarWires;
  if (level == Isa::neon && word_bytes(item) == 8) return 12;
  return has_payload(item) ? 6 : 4;
}

// Tags pay where a comparator on whole items takes more than a min and a max.
bool prefers_tags(Item item, Isa level) {
  return has_payload(item) || (word_bytes(item) == 8 && level != Isa::avx512);
}

KernelSpec block_merge(Item item, Direction direction, SizeRange sizes, Isa level, unsigned rows) {
  return {.item = item,
          .direction = direction,
          .sizes = sizes,
          .isa = level,
          .family = Family::blocks,
          .vector_bits = widest_bits(level),
          .rows = static_cast<uint16_t>(rows)};
}

}  // namespace

unsigned register_rows(Item item, Isa level) {
  return std::min(16U, traits_of(level).vector_registers / words_of(item));
}

KernelSpec shared_bitonic_kernel(const KernelSpec& problem, Isa isa, unsigned vector_bits,
                                 unsigned rows) {
  KernelSpec spec{.item = problem.item,
                  .direction = problem.direction,
                  .isa = isa,
                  .family = Family::bitonic,
                  .vector_bits = static_cast<uint16_t>(vector_bits),
                  .rows = static_cast<uint16_t>(rows)};
  // Four rows also take the sizes of three, which cheapest_row_count pads to four.
  const size_t fewer_rows = rows == 1   ? 1
                            : rows == 4 ? 2
                                        : *(std::ranges::lower_bound(kUsefulRowCounts, rows) - 1);
  spec.sizes = {std::min(problem.sizes.min, fewer_rows * spec.lanes() + 1),
                size_t{rows} * spec.lanes()};
  return spec;
}

KernelSpec estimate_any_size_kernel(Item item, Direction direction, SizeRange sizes, Isa level) {
  if (!has_vectors(level)) {
    return {.item = item,
            .direction = direction,
            .sizes = sizes,
            .isa = level,
            .family = Family::rss,
            .swap = branchless_swap(level),
            .oversampling = 3,
            .block = 2};
  }
  KernelSpec spec = block_merge(item, direction, sizes, level, register_rows(item, level));
  if (prefers_tags(item, level)) {
    spec.family = Family::tagged;
    spec.rows = 0;
  }
  return spec;
}

KernelSpec estimate_tag_sorter(Item tags, SizeRange sizes, Isa level) {
  // One network for a wide range would make every size pay for the largest.
  const KernelSpec any = estimate_any_size_kernel(tags, Direction::ascending, sizes, level);
  return sizes.max / 2 >= sizes.min && refusal(any) == nullptr
             ? any
             : estimate_kernel(tags, Direction::ascending, sizes, level);
}

KernelSpec standby_kernel(const KernelSpec& caller) {
  return block_merge(caller.item, caller.direction, {2, max_blocks_items(caller.item)}, caller.isa,
                     has_payload(caller.item) ? 4 : 8);
}

KernelSpec estimate_argsort_kernel(Item item, Direction direction, SizeRange sizes, Isa level) {
  KernelSpec spec{item, direction, sizes, level, Family::rank};
  const size_t bytes =
      std::min<size_t>(std::bit_floor(sizes.min) * word_bytes(item), traits_of(level).vector_bytes);
  spec.vector_bits = static_cast<uint16_t>(8 * bytes);
  // Ranking takes n comparisons for each vector.
  if (refusal(spec) == nullptr && sizes.min <= 4 * size_t{spec.lanes()}) return spec;
  return {item, direction, sizes, level, Family::tags};
}

std::optional<KernelSpec> kernel_by_rule(Problem problem, size_t n, Ranks ranks, Isa level) {
  if (!has_vectors(level)) return std::nullopt;
  KernelSpec spec{problem.item, problem.direction, {n, n}, level, Family::row_select};
  spec.vector_bits = widest_bits(level);
  if (problem.operation == Operation::select) {
    spec.first_rank = static_cast<uint16_t>(ranks.first);
    spec.rank_count = static_cast<uint16_t>(ranks.count);
    return spec;
  }
  spec.vector_bits =
      std::min<uint16_t>(spec.vector_bits, 8 * std::bit_floor(n) * word_bytes(spec.item));
  const size_t filled = (n - 1) / spec.lanes() + 1;
  // Beyond this, tags are faster.
  const size_t most_rows = word_bytes(spec.item) == 4 || level == Isa::avx512 ? 8 : 4;
  if (spec.vector_bits < 128 || filled > most_rows) return std::nullopt;
  spec = shared_bitonic_kernel(spec, level, spec.vector_bits, cheapest_row_count(filled));
  spec.family = Family::two_arrays;
  return spec;
}

KernelSpec estimate_kernel(Item item, Direction direction, SizeRange sizes, Isa level) {
  KernelSpec spec{item, direction, sizes, level};
  // The narrowest vector holds eight 16-bit keys.
  if (sizes.max <= scalar_limit(item, level) || sizes.max * word_bytes(item) < 16) {
    spec.isa = without_vectors(level);
    spec.swap = branchless_swap(level);
    return spec;
  }
  if (has_vectors(level) && sizes.max != kUnbounded) {
    // The widest vector that the items fill.
    const size_t bytes = std::clamp<size_t>(std::bit_floor(sizes.min) * word_bytes(item), 16,
                                            traits_of(level).vector_bytes);
    spec.vector_bits = static_cast<uint16_t>(8 * bytes);
    spec.family = Family::bitonic;
    const size_t filled = (sizes.max - 1) / spec.lanes() + 1;
    if (filled <= most_useful_rows(item)) {
      spec.rows = static_cast<uint16_t>(cheapest_row_count(filled));
      spec = shared_bitonic_kernel(spec, level, spec.vector_bits, spec.rows);
      if (item == Item::f64 && (level != Isa::avx512 || spec.rows <= 4))
        spec.family = Family::float_bitonic;
      if (refusal(spec) == nullptr) return spec;
    }
  }
  spec = estimate_any_size_kernel(item, direction, sizes, level);
  if (refusal(spec) == nullptr) return spec;
  spec = {item, direction, sizes, level, Family::introsort};
  spec.base_limit = kMaxRssItems / 2;
  if (!has_vectors(level)) return spec;
  spec.family = Family::quicksort;
  spec.vector_bits = static_cast<uint16_t>(word_bytes(item) > 2   ? widest_bits(level)
                                           : level == Isa::avx512 ? 256
                                                                  : 128);
  spec.rows = 8;
  // Tags collide more in longer arrays, and narrow vectors make long merges dear.
  const size_t most = max_blocks_items(item);
  spec.base_limit = static_cast<uint16_t>(prefers_tags(item, level) ? 1024
                                          : level == Isa::avx512    ? most
                                                                    : most / 2);
  return spec;
}

}  // namespace jitsort
