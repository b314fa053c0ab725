#include <atomic>
#include <cstring>

#include "kernels/axis/nans.hpp"
#include "kernels/batch/batch.hpp"
#include "kernels/quantile/one_line.hpp"
#include "kernels/quantile/quantiles.hpp"
#include "kernels/quantile/writer.hpp"

namespace jitsort {
namespace {

// Short segments are copied out together, and sorted whole.
struct SegmentBatch {
  static constexpr size_t kLongest = 256;
  static constexpr size_t kMostItems = 8192;
  static constexpr size_t kMostSegments = 2048;

  // An empty segment at the end reads the item after the last.
  std::array<uint64_t, kMostItems + 1> items;
  std::array<uint32_t, kMostSegments + 1> bounds;
  std::array<uint32_t, kMostSegments> counted;
};

class SegmentQuantiles {
 public:
  SegmentQuantiles(const QuantileRequest& quantiles, const void* data, const Arrays& segments,
                   void* out, const KernelSource& source)
      : quantiles_(quantiles),
        type_(quantiles.type),
        data_(static_cast<const std::byte*>(data)),
        segments_(segments),
        out_(static_cast<std::byte*>(out)),
        source_(source),
        longest_(segments.longest()),
        positions_(quantiles, segments.count(), std::min(longest_, SegmentBatch::kLongest)),
        one_line_(quantiles, source) {}

  size_t run(const Workers& workers) {
    const size_t bytes = std::max(sizeof(SegmentBatch), one_line_.scratch_bytes(longest_));
    segments_.share_out(workers, type_.bytes, bytes,
                        [&](size_t next, size_t end, std::byte* scratch) {
                          while (next < end) next += write_some(next, end, scratch);
                        });
    return empty_segments_;
  }

 private:
  [[nodiscard]] std::byte* output_of(size_t segment) const {
    return out_ + segment * quantiles_.out_type.bytes;
  }

  // Returns how many segments it has done.
  size_t write_some(size_t first, size_t end, std::byte* scratch) {
    auto& batch = *reinterpret_cast<SegmentBatch*>(scratch);
    const size_t most = std::min(end - first, SegmentBatch::kMostSegments);
    size_t count = 0;
    for (size_t items = batch.bounds[0] = 0; count < most;) {
      const size_t n = segments_[first + count].n;
      if (n > SegmentBatch::kLongest || (items += n) > SegmentBatch::kMostItems) break;
      batch.bounds[++count] = static_cast<uint32_t>(items);
    }
    const std::byte* const start =
        segments_.items() != 0 ? data_ + segments_[first].start * type_.bytes : nullptr;
    if (count != 0) {
      write_batch(start, first, count, batch);
    } else if (one_line_.write({start, segments_[first].n, 1},
                               {output_of(first), segments_.count()}, scratch)) {
      ++empty_segments_;
    }
    return std::max<size_t>(count, 1);
  }

  void write_batch(const std::byte* start, size_t first, size_t count, SegmentBatch& batch) {
    auto* const items = reinterpret_cast<std::byte*>(batch.items.data());
    const size_t total = batch.bounds[count];
    std::copy_n(start, total * type_.bytes, items);
    std::fill_n(items + total * type_.bytes, type_.bytes, std::byte{});
    batch_drivers_of(type_).segments(items, {batch.bounds.data(), false, count}, source_);

    const bool has_nans = count_nans(type_, items, total) != 0;
    size_t empty = 0;
    bool all_count = true;
    for (size_t i = 0; i < count; ++i) {
      const size_t n = batch.bounds[i + 1] - batch.bounds[i];
      const size_t nans =
          has_nans ? count_nans(type_, items + batch.bounds[i] * type_.bytes, n) : 0;
      batch.counted[i] = static_cast<uint32_t>(quantiles_.counted(n, nans));
      empty += quantiles_.is_empty(n, nans) ? 1 : 0;
      all_count &= batch.counted[i] != 0;
    }
    empty_segments_ += empty;
    const RankedLines ranked{items, batch.bounds.data(), 1, 0, count};
    for (size_t i = 0; i < quantiles_.fractions.size(); ++i) {
      std::byte* const out = output_of(i * segments_.count() + first);
      write_quantile(quantiles_, ranked, positions_, i, batch.counted.data(), out);
      if (!all_count) mark_uncounted(quantiles_, batch.counted.data(), count, out);
    }
  }

  const QuantileRequest& quantiles_;
  const ItemLayout& type_;
  const std::byte* data_;
  const Arrays& segments_;
  std::byte* out_;
  const KernelSource& source_;
  size_t longest_;
  Positions positions_;
  OneLine one_line_;
  std::atomic<size_t> empty_segments_ = 0;
};

}  // namespace

size_t quantiles_of_segments(const QuantileRequest& quantiles, const void* data,
                             const Arrays& segments, void* out, const KernelSource& source,
                             const Workers& workers) {
  return SegmentQuantiles(quantiles, data, segments, out, source).run(workers);
}

}  // namespace jitsort
