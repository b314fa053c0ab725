#include "kernels/quantile/in_lanes.hpp"

#include <atomic>

#include "kernels/axis/lane_selector.hpp"
#include "kernels/memory/scratch.hpp"
#include "kernels/quantile/writer.hpp"

namespace jitsort {
namespace {

// How many items each line of a tile counts. A line is whole, counts none, or is shortened.
class TileCounts {
 public:
  TileCounts(size_t most_lines, ScratchCutter& scratch)
      : counted(scratch.cut<uint32_t>(most_lines)) {}

  // From the counts of NaNs that a kernel has left. `counted` stays unset if all lines are whole.
  void read(const QuantileRequest& quantiles, const std::byte* nans, size_t lines, size_t length) {
    uncounted = 0;
    has_shortened = false;
    const size_t bytes = quantiles.type.bytes;
    if (quantiles.type.kind != KeyKind::floating || !has_any(nans, lines * bytes)) return;
    const auto n = static_cast<int32_t>(length);
    const int32_t too_many = quantiles.skips_nans ? n : 1;
    bytes == 2   ? convert(reinterpret_cast<const uint16_t*>(nans), lines, n, too_many)
    : bytes == 4 ? convert(reinterpret_cast<const uint32_t*>(nans), lines, n, too_many)
                 : convert(reinterpret_cast<const uint64_t*>(nans), lines, n, too_many);
  }

  uint32_t* const counted;
  size_t uncounted = 0;
  bool has_shortened = false;

 private:
  static bool has_any(const std::byte* counts, size_t bytes) {
    uint16_t any = 0;
    for (size_t i = 0; i < bytes / 2; ++i) any |= reinterpret_cast<const uint16_t*>(counts)[i];
    return any != 0;
  }

  // Signed numbers, which the baseline vector instructions can compare.
  template <class Word>
  void convert(const Word* __restrict nans, size_t lines, int32_t n, int32_t too_many) {
    uint32_t* __restrict const to = counted;
    int32_t counting = 0;
    int32_t skipped = 0;
    for (size_t i = 0; i < lines; ++i) {
      const auto own = static_cast<int32_t>(nans[i]);
      const int32_t counts_any = own < too_many ? -1 : 0;
      to[i] = (n - own) & counts_any;
      counting -= counts_any;
      skipped |= own & counts_any;
    }
    uncounted = lines - counting;
    has_shortened = skipped != 0;
  }
};

struct TileScratch {
  TileScratch(const LaneSelector& selector, ScratchCutter& scratch)
      : counts(selector.most_lines(), scratch),
        values(scratch.cut(selector.most_lines() * sizeof(double))),
        for_selector(scratch.cut(selector.scratch_bytes())) {}

  TileCounts counts;
  std::byte* values;
  std::byte* for_selector;
};

// A shortened line has its quantiles at lower ranks, so the network that is pruned to the ranks of
// whole lines serves only until a tile has one.
class LaneQuantiles {
 public:
  LaneQuantiles(const QuantileRequest& quantiles, const void* data, const Lines& lines, void* out,
                const KernelSource& source)
      : quantiles_(quantiles),
        lines_(lines),
        out_(static_cast<std::byte*>(out)),
        may_skip_(quantiles.skips_nans && quantiles.type.kind == KeyKind::floating),
        whole_ranks_(ranks_needed(quantiles, lines.length())),
        any_ranks_(may_skip_ ? Ranks{0, whole_ranks_.end()} : whole_ranks_),
        selector_(quantiles.type, source.direction, data, lines, LaneSelector::Gives::items,
                  any_ranks_.count, source.finder),
        positions_(quantiles, may_skip_ ? lines.count() : 0, lines.length()) {}

  size_t run(const Workers& workers) {
    ScratchCutter counter;
    const TileScratch counted(selector_, counter);
    lines_.for_each_tile(selector_.most_lines(), workers, counter.used(),
                         [&](const LineTile& tile, std::byte* memory) {
                           ScratchCutter cutter(memory);
                           TileScratch scratch(selector_, cutter);
                           write(tile, select(tile, scratch), scratch);
                         });
    return empty_lines_;
  }

 private:
  RankedLines select(const LineTile& tile, TileScratch& scratch) {
    const Ranks ranks = has_shortened_.load(std::memory_order_relaxed) ? any_ranks_ : whole_ranks_;
    const LaneSelector::Result result = selector_.select(tile, ranks, scratch.for_selector);
    scratch.counts.read(quantiles_, result.nan_counts, tile.lines(), tile.along.count);
    if (!scratch.counts.has_shortened || ranks == any_ranks_)
      return {result.ranks, nullptr, tile.lines(), ranks.first, tile.lines()};
    has_shortened_ = true;
    return select(tile, scratch);
  }

  void write(const LineTile& tile, const RankedLines& ranked, const TileScratch& scratch) {
    const TileCounts& counts = scratch.counts;
    const size_t n = tile.along.count;
    if (may_skip_ && counts.uncounted != 0) empty_lines_ += counts.uncounted;
    const size_t bytes = quantiles_.out_type.bytes;
    const bool is_direct =
        tile.across.out_stride == 1 &&
        (tile.outer.count == 1 || tile.outer.out_stride == ptrdiff_t(tile.across.count));
    for (size_t i = 0; i < quantiles_.fractions.size(); ++i) {
      std::byte* const out = out_ + (i * lines_.count() + tile.out_start) * bytes;
      std::byte* const to = is_direct ? out : scratch.values;
      counts.has_shortened
          ? write_quantile(quantiles_, ranked, positions_, i, counts.counted, to)
          : write_quantile(quantiles_, ranked,
                           position_of(quantiles_.fractions[i], n, quantiles_.method), to);
      if (counts.uncounted != 0) mark_uncounted(quantiles_, counts.counted, tile.lines(), to);
      if (!is_direct) copy_box(scratch.values, out, tile.from_columns(1), bytes);
    }
  }

  const QuantileRequest& quantiles_;
  const Lines& lines_;
  std::byte* out_;
  bool may_skip_;
  Ranks whole_ranks_;
  Ranks any_ranks_;
  LaneSelector selector_;
  Positions positions_;
  std::atomic<bool> has_shortened_ = false;
  std::atomic<size_t> empty_lines_ = 0;
};

}  // namespace

size_t quantiles_in_lanes(const QuantileRequest& quantiles, const void* data, const Lines& lines,
                          void* out, const KernelSource& source, const Workers& workers) {
  return LaneQuantiles(quantiles, data, lines, out, source).run(workers);
}

}  // namespace jitsort
