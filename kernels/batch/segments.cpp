// Segments wait in a queue for their length, and a queue is sorted when it fills. One kernel thus
// runs many times in a row, and short segments share lanes. All queues are emptied at the end of a
// window, so that nothing waits until its data has left the caches.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "kernels/batch/batch.hpp"
#include "kernels/codegen/pattern.hpp"
#include "kernels/sort/tagged/tagged.hpp"

namespace jitsort {
namespace {

constexpr size_t kWindowBytes = size_t{2} << 20;
constexpr size_t kWindowSegments = size_t{1} << 16;  // a queue holds 16-bit numbers
constexpr size_t kQueueLength = 4 * kMaxLanes;       // several blocks for each fetch of a kernel

// Longer ones need much stack, so they wait until the queues are off it.
constexpr size_t kLongestQueuedSegment = kMostTaggedOnLittleStack;

// A long kernel must run a few times to repay the fetching of its code.
constexpr size_t kCodeBytesPerBlock = 3072;

constexpr size_t kMostPrefetched = 2048;  // bytes of a segment; the hardware then takes over

// Longer segments are queued in steps of 16 items, which is about where their kernels change.
constexpr size_t kLongStep = 16;
constexpr size_t kLongestQueuedApart = kMaxLaneItems + 16 * kLongStep;
constexpr size_t kQueues = kMaxLaneItems + (kLongestQueuedApart - kMaxLaneItems) / kLongStep + 1;
constexpr auto kQueueOfLength = [] {
  std::array<uint8_t, kLongestQueuedApart + 1> queues{};
  for (size_t n = 0; n < queues.size(); ++n) {
    queues[n] = static_cast<uint8_t>(
        n <= kMaxLaneItems ? n : kMaxLaneItems + (n - kMaxLaneItems - 1) / kLongStep + 1);
  }
  return queues;
}();

// Neither the code nor the data comes in an order that the hardware foresees: a call runs dozens of
// kernels, each only briefly, on segments from all over the window.
void prefetch(const void* first, size_t bytes) {
  for (size_t offset = 0; offset < bytes; offset += 64)
    __builtin_prefetch(static_cast<const std::byte*>(first) + offset, 0, 2);
}

void prefetch_code(const Kernel& kernel) {
  prefetch(reinterpret_cast<const void*>(kernel.entry), kernel.code_bytes);
}

template <class Offset>
class SegmentSorter {
 public:
  SegmentSorter(void* data, const KernelSource& source)
      : data_(static_cast<std::byte*>(data)),
        source_(source),
        item_bytes_(layout_of(source.item).bytes) {}

  // Returns whether it has left any segments that are too long.
  bool sort_window(const Offset* offsets, size_t segments) {
    offsets_ = offsets;
    std::array<uint32_t, kQueues> waiting{};
    for (size_t segment = 0; segment < segments; ++segment) {
      const size_t length = offsets[segment + 1] - offsets[segment];
      const size_t queue = kQueueOfLength[std::min(length, kLongestQueuedApart)];
      queues_[queue][waiting[queue]] = static_cast<uint16_t>(segment);
      if (++waiting[queue] == kQueueLength) sort_queue(queue, std::exchange(waiting[queue], 0));
    }
    for (size_t queue = 0; queue < kQueues; ++queue) {
      if (waiting[queue] != 0) sort_queue(queue, waiting[queue]);
    }
    return has_long_segments_;
  }

 private:
  // Returns how many of the queued segments it sorted.
  size_t sort_in_lanes(size_t length, size_t count) {
    const KernelOf<SortRows> kernel = source_.kernel<SortRows>(length, count);
    const size_t lanes = kernel->lanes;
    if (lanes == 0) return 0;
    size_t blocks = count >> std::countr_zero(lanes);
    if (is_worth_a_block(count - blocks * lanes, lanes)) ++blocks;
    if (blocks * kCodeBytesPerBlock < kernel->code_bytes) return 0;
    prefetch_code(*kernel);

    std::array<size_t, kQueueLength> starts;
    const int word_shift = has_payload(source_.item) ? 1 : 0;
    for (size_t i = 0; i < count; ++i) {
      const size_t first = offsets_[queues_[length][i]];
      starts[i] = first << word_shift;
      prefetch(data_ + first * item_bytes_, length * item_bytes_);
    }
    for (size_t i = count; i < blocks * lanes; ++i) starts[i] = starts[count - 1];
    RowsJob job{starts.data(), lanes * sizeof starts[0], 0, 0};
    kernel.run(data_, blocks, &job);
    return blocks * lanes;
  }

  [[gnu::noinline]] void sort_queue(size_t queue, size_t count) {
    if (queue < 2) return;
    const size_t sorted = queue <= kMaxLaneItems ? sort_in_lanes(queue, count) : 0;
    for (size_t i = sorted; i < count; ++i) {
      const Offset* const bounds = offsets_ + queues_[queue][i];
      const size_t length = bounds[1] - bounds[0];
      if (length > kLongestQueuedSegment) {
        has_long_segments_ = true;
        continue;
      }
      const Kernel& kernel = *source_.kernel<Sort>(length);
      if (i == sorted) prefetch_code(kernel);
      if (i + 1 < count) {
        const Offset* const next = offsets_ + queues_[queue][i + 1];
        prefetch(data_ + next[0] * item_bytes_,
                 std::min<size_t>((next[1] - next[0]) * item_bytes_, kMostPrefetched));
      }
      kernel.sort(data_ + bounds[0] * item_bytes_, length);
    }
  }

  std::byte* data_;
  KernelSource source_;
  size_t item_bytes_;
  const Offset* offsets_ = nullptr;
  bool has_long_segments_ = false;
  std::array<std::array<uint16_t, kQueueLength>, kQueues> queues_;
};

template <class Offset>
[[gnu::noinline]] bool sort_queued(void* data, const Offset* offsets, size_t segments,
                                   const KernelSource& source) {
  return SegmentSorter<Offset>(data, source).sort_window(offsets, segments);
}

template <class Offset>
void sort_in_windows(void* data, const Offset* offsets, size_t segments,
                     const KernelSource& source) {
  const size_t item_bytes = layout_of(source.item).bytes;
  const size_t window_items = kWindowBytes / item_bytes;
  for (const Offset* const end = offsets + segments; offsets != end;) {
    const Offset* const limit = offsets + std::min<size_t>(kWindowSegments, end - offsets);
    const Offset* const next =
        std::lower_bound(offsets + 1, limit, size_t{*offsets} + window_items);
    if (!sort_queued(data, offsets, next - offsets, source)) offsets = next;
    for (; offsets != next; ++offsets) {
      const size_t n = offsets[1] - offsets[0];
      if (n > kLongestQueuedSegment)
        source.kernel<Sort>(n)->sort(static_cast<std::byte*>(data) + offsets[0] * item_bytes, n);
    }
  }
}

}  // namespace

void sort_each_segment(void* data, const Offsets& offsets, const KernelSource& source) {
  offsets.is_wide ? sort_in_windows(data, static_cast<const uint64_t*>(offsets.bounds),
                                    offsets.segments, source)
                  : sort_in_windows(data, static_cast<const uint32_t*>(offsets.bounds),
                                    offsets.segments, source);
}

}  // namespace jitsort
