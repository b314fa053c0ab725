#include <bit>

#include "kernels/sort/estimate.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/rss/rss.hpp"

namespace jitsort {
namespace {

constexpr std::array kIntrosortFields{number_field('t', offsetof(Introsort, base_limit))};
constexpr std::array kQuicksortFields{number_field('r', offsetof(Quicksort, unroll)),
                                      number_field('m', offsetof(Quicksort, to_memory)),
                                      number_field('t', offsetof(Quicksort, base_limit))};
constexpr std::array kPartitionFields{number_field('r', offsetof(Partition, unroll)),
                                      number_field('m', offsetof(Partition, to_memory))};

template <class Kind>
KernelSpec partitioning_base_case(const KernelSpec& spec) {
  return estimate_any_size_sort(
      sort_slot(spec.item, spec.direction, {2, spec.as<Kind>().base_limit}), spec.isa);
}

template <class Kind>
const char* refuse_base_case(const KernelSpec& spec) {
  return spec.as<Kind>().base_limit < kMinIntrosortBase
             ? "the base case is t32 or more"
             : refusal(partitioning_base_case<Kind>(spec));
}

Partition partition_of(const KernelSpec& quicksort) {
  return {quicksort.as<Quicksort>().unroll, quicksort.as<Quicksort>().to_memory};
}

const char* refuse_partition(const KernelSpec& spec) {
  const auto [unroll, to_memory] = spec.as<Partition>();
  if (unroll > kMaxPartitionUnroll || !std::has_single_bit(unroll))
    return "the unrolling is r1, r2, r4 or r8";
  if (spec.lanes() > most_partitioned_lanes(spec.isa))
    return "16-bit keys are partitioned with v128 or, for avx512, v256";
  const bool compresses = traits_of(spec.isa).compresses && word_bytes(spec.item) >= 4;
  if (to_memory > (compresses ? 1 : 0)) return "m is 0 or, for avx512 and 32 bits or more, 1";
  return nullptr;
}

Parts introsort_parts(const KernelSpec& spec) {
  Parts parts(quicksort_part::kCount);
  parts.set(quicksort_part::kBaseCase, partitioning_base_case<Introsort>(spec));
  return parts;
}

Parts quicksort_parts(const KernelSpec& spec) {
  const KernelSpec base = partitioning_base_case<Quicksort>(spec);
  // Equality is the same for all types of a layout.
  const Item any_sign = unsigned_item(spec.item);
  Parts parts(quicksort_part::kCount);
  parts.set(quicksort_part::kBaseCase, base);
  parts.set(quicksort_part::kScan, base, {});
  parts.set(quicksort_part::kMerge, base, {});
  parts.set(quicksort_part::kPartition, spec, partition_of(spec));
  parts.set(quicksort_part::kSift, spec.on(any_sign, Direction::ascending), {partition_of(spec)});
  if (!is_pair(spec.item))
    parts.set(quicksort_part::kCensus, base.on(any_sign, Direction::ascending), {});
  KernelSpec words = spec.on(sieve_word_bytes(layout_of(spec.item)) == 4 ? Item::u32 : Item::u64,
                             Direction::ascending);
  words.vector_bits = widest_bits(spec.isa);
  parts.set(quicksort_part::kSieve, words, {});
  parts.set(quicksort_part::kBlockMinima, words, {});
  parts.set(quicksort_part::kColumnMinima, words, {});
  return parts;
}

template <class Kind>
void bind_introsort(const KernelSpec& spec, Kernel& kernel) {
  kernel.entry = introsort_entry(spec.item);
  kernel.parameters = Parameters::of(
      IntrosortDriverParameters{spec.as<Kind>().base_limit, spec.item, spec.direction});
}

void propose_introsorts(Candidates& candidates) {
  const SizeRange sizes = candidates.slot.sizes;
  const bool is_long =
      sizes.max == kUnbounded || (scalar_sorts_may_win(candidates) && sizes.min > kMaxRssItems);
  if (!is_long || (has_vectors(candidates.level) && !candidates.is_thorough)) return;
  constexpr uint16_t kSmallestTried = 128;
  constexpr uint16_t kLargestTried = 8192;
  for (uint16_t limit = kSmallestTried; limit < sizes.max && limit <= kLargestTried; limit *= 2)
    candidates.add(spec_of(candidates.slot, candidates.level, Introsort{limit}));
}

// A quick tuning varies one parameter of the estimate at a time.
void propose_quicksorts(Candidates& candidates) {
  if (candidates.slot.sizes.max != kUnbounded || !has_vectors(candidates.level)) return;
  const KernelSpec estimate = candidates.list.front();
  const Quicksort usual = estimate.as<Quicksort>();
  for (const int doublings : {-1, 0, 1, -2}) {
    for (const uint16_t unroll : {8, 4}) {
      for (const uint16_t to_memory : {0, 1}) {
        const auto base_limit = static_cast<uint16_t>(usual.base_limit * 4 >> (2 - doublings));
        const int changes = std::abs(doublings) + (unroll != usual.unroll ? 1 : 0) + to_memory;
        if (candidates.is_thorough || changes == 1)
          candidates.add(estimate.with(Quicksort{unroll, to_memory, base_limit}));
      }
    }
  }
}

template <GoesRight kWhich>
constexpr Family dealing_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .has_vectors = true,
          .fields = kPartitionFields,
          .refusal = refuse_partition,
          .generate = [](const KernelSpec& spec, bool with_listing) {
            const Partition partition = spec.as<Partition>();
            const auto schedule = [&](ItemOps& item_ops) {
              schedule_partition(item_ops, partition.unroll, partition.to_memory != 0, kWhich);
            };
            return generate_vector_code(spec, with_listing, schedule, partition.unroll);
          }};
}

}  // namespace

constinit const Family Introsort::kFamily{
    .name = "introsort",
    .summary = "partitions with branchless scalar code, down to a base case of t items",
    .fields = kIntrosortFields,
    .refusal = refuse_base_case<Introsort>,
    .propose = propose_introsorts,
    .parts = introsort_parts,
    .bind = bind_introsort<Introsort>,
};

constinit const Family Quicksort::kFamily{
    .name = "quicksort",
    .summary = "partitions in place with vectors, down to a base case of t items",
    .has_vectors = true,
    .fields = kQuicksortFields,
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_partition(spec.with(partition_of(spec)));
          return cause != nullptr ? cause : refuse_base_case<Quicksort>(spec);
        },
    .propose = propose_quicksorts,
    .parts = quicksort_parts,
    .bind = bind_introsort<Quicksort>,
};

constinit const Family Partition::kFamily = dealing_family<GoesRight::after_pivot>(
    "partition", "deals blocks of r vectors to the two ends of the array");
constinit const Family Sift::kFamily = dealing_family<GoesRight::equal_to_pivot>(
    "sift", "as partition, with the copies of one key going right");

}  // namespace jitsort
