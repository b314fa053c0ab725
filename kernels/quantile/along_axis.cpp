#include <atomic>

#include "kernels/axis/lane_selector.hpp"
#include "kernels/quantile/one_line.hpp"
#include "kernels/quantile/quantiles.hpp"
#include "kernels/quantile/writer.hpp"
#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"

namespace jitsort {
namespace {

// A tile's counts of NaNs, as the kernels leave them.
class NanCounts {
 public:
  NanCounts(const ItemLayout& type, const std::byte* counts, size_t lines)
      : type_(type), counts_(counts), lines_(lines) {}

  [[nodiscard]] bool has_any() const {
    if (type_.kind != KeyKind::floating) return false;
    const auto* const halves = reinterpret_cast<const uint16_t*>(counts_);
    uint16_t any = 0;
    for (size_t i = 0, end = lines_ * type_.bytes / 2; i < end; ++i) any |= halves[i];
    return any != 0;
  }

  // Writes how many items each line counts. Returns how many lines count none.
  size_t to_counted(const QuantileRequest& quantiles, size_t length, uint32_t* counted) const {
    const auto convert = [&, lines = lines_, n = uint32_t(length)]<class Word>(Word) {
      const auto* const nans = reinterpret_cast<const Word*>(counts_);
      const uint32_t most_nans = quantiles.skips_nans ? n : 0;
      uint32_t uncounted = 0;
      for (size_t i = 0; i < lines; ++i) {
        const auto own = static_cast<uint32_t>(nans[i]);
        counted[i] = own <= most_nans ? n - own : 0;
        uncounted += counted[i] == 0 ? 1 : 0;
      }
      return uncounted;
    };
    if (type_.bytes == 2) return convert(uint16_t{});
    return type_.bytes == 4 ? convert(uint32_t{}) : convert(uint64_t{});
  }

 private:
  const ItemLayout& type_;
  const std::byte* counts_;
  size_t lines_;
};

// Lines that share vectors. Skipping NaNs moves a line's quantiles to lower ranks, so the network
// that is pruned to the ranks of whole lines serves only until a tile has a NaN.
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
    const size_t own_bytes = 2 * padded_bytes(selector_.most_lines(), 8);
    lines_.for_each_tile(selector_.most_lines(), workers, own_bytes + selector_.scratch_bytes(),
                         [&](const LineTile& tile, std::byte* scratch) {
                           write(tile, reinterpret_cast<uint32_t*>(scratch),
                                 scratch + own_bytes / 2, scratch + own_bytes);
                         });
    return empty_lines_;
  }

 private:
  void write(const LineTile& tile, uint32_t* counted, std::byte* values, std::byte* scratch) {
    const size_t n = tile.along.count;
    const Ranks ranks = has_skipped_.load(std::memory_order_relaxed) ? any_ranks_ : whole_ranks_;
    const LaneSelector::Result result = selector_.select(tile, ranks, scratch);
    const NanCounts nans(quantiles_.type, result.nan_counts, tile.lines());
    const bool has_nans = nans.has_any();
    const bool skips = has_nans && may_skip_;
    if (skips && ranks != any_ranks_) {
      has_skipped_ = true;
      return write(tile, counted, values, scratch);
    }
    const size_t uncounted = has_nans ? nans.to_counted(quantiles_, n, counted) : 0;
    if (skips && uncounted != 0) empty_lines_ += uncounted;

    const RankedLines ranked{result.ranks, nullptr, tile.lines(), ranks.first, tile.lines()};
    const size_t bytes = quantiles_.out_type.bytes;
    const bool is_direct =
        tile.across.out_stride == 1 &&
        (tile.outer.count == 1 || tile.outer.out_stride == ptrdiff_t(tile.across.count));
    for (size_t i = 0; i < quantiles_.fractions.size(); ++i) {
      std::byte* const out = out_ + (i * lines_.count() + tile.out_start) * bytes;
      std::byte* const to = is_direct ? out : values;
      skips ? write_quantile(quantiles_, ranked, positions_, i, counted, to)
            : write_quantile(quantiles_, ranked,
                             position_of(quantiles_.fractions[i], n, quantiles_.method), to);
      if (uncounted != 0) mark_uncounted(quantiles_, counted, tile.lines(), to);
      if (!is_direct) copy_box(values, out, tile.from_columns(1), bytes);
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
  std::atomic<bool> has_skipped_ = false;
  std::atomic<size_t> empty_lines_ = 0;
};

}  // namespace

size_t quantiles_of_lines(const QuantileRequest& quantiles, const void* data, const Lines& lines,
                          void* out, const KernelSource& source, const Workers& workers) {
  const ItemLayout& type = quantiles.type;
  if (LaneSelector::takes(type, lines, LaneSelector::Gives::items))
    return LaneQuantiles(quantiles, data, lines, out, source).run(workers);

  const OneLine one_line(quantiles, source);
  const size_t n = lines.length();
  const size_t line_bytes = n * type.bytes;
  const size_t most_lines = one_line.is_bracketed(n) ? 1 : lines.lines_for_window(line_bytes);
  std::atomic<size_t> empty_lines = 0;
  const auto write = [&](const LineTile& tile, std::byte* scratch) {
    const std::byte* const first = static_cast<const std::byte*>(data) + tile.start * type.bytes;
    if (most_lines != 1) copy_box(first, scratch, tile.to_rows(), type.bytes);
    tile.for_each_line([&](size_t number, ptrdiff_t, ptrdiff_t out_start) {
      const LineOutput values{static_cast<std::byte*>(out) + out_start * quantiles.out_type.bytes,
                              lines.count()};
      if (most_lines != 1 ? one_line.write_from_copy(scratch + number * line_bytes, n, values)
                          : one_line.write({first, n, tile.along.stride}, values, scratch))
        ++empty_lines;
    });
  };
  lines.for_each_tile(most_lines, workers, most_lines * one_line.scratch_bytes(n), write);
  return empty_lines;
}

}  // namespace jitsort
