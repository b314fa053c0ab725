// The set takes the estimates, but must stay under 1.5 MiB. So the less common a problem is, the
// sooner it leaves its own networks for drivers, whose parts many types share.
#include "kernels/starter/plan.hpp"

#include <bit>

#include "kernels/axis/select_columns.hpp"
#include "kernels/batch/passes/passes.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/blocks/blocks.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/network/network.hpp"
#include "kernels/sort/rss/rss.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"

namespace jitsort {
namespace {

bool is_common(Item item) {
  return item == Item::kv32 || item == Item::kv64 || has_argsort_kernels(item);
}

unsigned most_starter_vectors(const Problem& problem, Isa level) {
  constexpr unsigned kIfCommon = 16, kIfReversed = 8, kIfRare = 4;
  if (!is_common(problem.item)) return kIfRare / words_of(problem.item);
  if (problem.direction == Direction::descending) {
    constexpr unsigned kMostReversedBytes = 384;
    return std::min(kIfReversed / words_of(problem.item),
                    kMostReversedBytes / traits_of(level).vector_bytes);
  }
  // Other types need all of these to sort their tags.
  return problem.item == Item::u32 ? most_useful_vectors(Item::u32)
                                   : kIfCommon / words_of(problem.item);
}

// A less common problem goes without the scalar networks that one vector kernel can stand for.
KernelSpec estimate_for_starter(const Slot& slot, Isa level) {
  const KernelSpec own = estimate_sort(slot, level);
  if (!own.is<ScalarNetwork>() || (is_common(slot.item) && slot.direction == Direction::ascending))
    return own;
  const size_t full = std::bit_ceil(slot.sizes.max);
  const KernelSpec wider = estimate_sort({slot, {full, full}}, level);
  return wider.sizes.covers(slot.sizes) ? wider : own;
}

// Five vectors take hardly less time than six, so in descending order one kernel serves for both.
KernelSpec with_fewer_networks(KernelSpec network) {
  constexpr uint16_t kFive = 5;
  Bitonic kind = network.as<Bitonic>();
  if (network.direction == Direction::ascending || kind.vectors != kFive) return network;
  network.sizes.max = size_t{++kind.vectors} * network.lanes();
  return network.with(*network.family, Parameters::of(kind));
}

KernelSpec starter_for_slot(const Slot& slot, Isa level) {
  // Ranking would need a long kernel for each size.
  if (slot.operation == &Argsort::kOperation) {
    Slot wider = slot;
    if (!has_vectors(level) && slot.sizes.max <= kMaxRssItems) wider.sizes = {2, kMaxRssItems};
    return spec_of(wider, level, ArgsortByTags{});
  }
  const KernelSpec estimate = estimate_for_starter(slot, level);
  if (!estimate.is<Bitonic>() && !estimate.is<FloatBitonic>()) return estimate;
  if (estimate.as<Bitonic>().vectors <= most_starter_vectors(slot, level))
    return with_fewer_networks(estimate);
  const KernelSpec driver = estimate_any_size_sort(slot, level);
  if (refusal(driver) == nullptr) return driver;
  return spec_of(slot, level, standby_sort(estimate).as<Blocks>());
}

// A driver also takes the next one's sizes if that changes nothing but its name.
bool try_to_extend(KernelSpec& last, const KernelSpec& next) {
  KernelSpec both = next;
  both.sizes.min = last.sizes.min;
  KernelSpec renamed = last;
  renamed.sizes = both.sizes;
  if (renamed != both || is_generated(next) || refusal(both) != nullptr ||
      parts_of(both) != parts_of(last) || parts_of(both) != parts_of(next))
    return false;
  last = both;
  return true;
}

// Columns of every length, and every run of ranks, share one kernel. Those for a level also serve
// the levels above it. The rest of such an operation starts with its stand-in.
std::vector<KernelSpec> plan_passes(const Problem& problem, Isa level) {
  if (!has_vectors(level) || has_vectors(traits_of(level).below) || is_pair(problem.item))
    return {};
  const Slot all{problem, {2, kMostLaneRows}};
  if (problem.operation == &SortColumns::kOperation) return {passes_for<ColumnPasses>(all, level)};
  if (problem.operation == &SelectColumns::kOperation)
    return {passes_for<SelectPasses>(all, level)};
  return {};
}

}  // namespace

std::vector<KernelSpec> plan_starters(const Problem& problem, Isa level) {
  const Operation& operation = *problem.operation;
  if (!operation.takes(problem.item)) return {};
  if (operation.builds_on != nullptr) return plan_passes(problem, level);
  // Few CPUs have no vectors.
  if (level == Isa::scalar &&
      !(is_common(problem.item) && problem.direction == Direction::ascending))
    return {};
  std::vector<KernelSpec> ladder;
  for (const SizeRange sizes : all_slots(operation)) {
    if (!ladder.empty() && ladder.back().sizes.covers(sizes)) continue;
    const KernelSpec next = starter_for_slot({problem, sizes}, level);
    if (ladder.empty() || !try_to_extend(ladder.back(), next)) ladder.push_back(next);
  }
  return ladder;
}

}  // namespace jitsort
