// Segments wait in a queue for their slot, and a queue is sorted when it fills. One kernel thus
// runs many times in a row, with no mispredicted jump, and short segments share lanes. All queues
// are emptied at the end of a window, so that nothing waits until its data has left the caches.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include "kernels/batch/batch.hpp"
#include "kernels/codegen/pattern.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/sort/tagged/tagged.hpp"

namespace jitsort {
namespace {

// A call of up to this size is one window, since its data may well be in the caches.
constexpr size_t kMostCachedBytes = size_t{2} << 20;
// Otherwise a window and the next, which is being fetched, share the second-level cache.
constexpr size_t kStreamedWindowBytes = size_t{256} << 10;
constexpr size_t kBytesBetweenFetches = 1024;

constexpr size_t kWindowSegments = size_t{1} << 16;  // a queue holds 16-bit numbers
constexpr size_t kQueueLength = 4 * kMaxLanes;       // several blocks for each fetch of a kernel

constexpr size_t kPlacesAtOnce = 128;

// Longer segments gain too little from waiting, all the more where the hardware must fetch them,
// which it does best in order.
constexpr size_t kLongestMeanToQueue = 192;
constexpr size_t kLongestStreamedMeanToQueue = 48;

// Longer ones need much stack, so they wait until the queues are off it.
constexpr size_t kLongestAboveQueues = kMostTaggedOnLittleStack;

// One queue for each length that can share lanes, then one for each slot, and one for the rest.
constexpr auto kQueueOf = [] {
  std::array<uint8_t, kLongestAboveQueues + 2> queues{};
  for (size_t n = 0; n < queues.size(); ++n) {
    queues[n] = n <= kMaxLaneItems
                    ? n
                    : kMaxLaneItems + sort_slot_index(n) - sort_slot_index(kMaxLaneItems);
  }
  return queues;
}();
constexpr size_t kTooLong = kQueueOf.back();
static_assert(kQueueOf[kMaxLaneItems + 1] > kMaxLaneItems &&
              kQueueOf[kLongestAboveQueues] < kTooLong);

// A long kernel must run a few times to repay the fetching of its code.
constexpr size_t kCodeBytesPerBlock = 3072;

// Neither the code nor the data comes in an order that the hardware foresees: a call runs dozens of
// kernels, each only briefly, on segments from all over the window.
void prefetch(const void* first, size_t bytes) {
  for (size_t offset = 0; offset < bytes; offset += 64)
    __builtin_prefetch(static_cast<const std::byte*>(first) + offset, 0, 2);
}

void prefetch_code(const Kernel& kernel) {
  prefetch(reinterpret_cast<const void*>(kernel.entry), kernel.code_bytes);
}

// Fetches the next window in order, a byte for each that is sorted, so that waiting for memory
// overlaps with sorting.
class Lookahead {
 public:
  Lookahead() = default;
  explicit Lookahead(std::span<const std::byte> next_window) : rest_(next_window) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  void fetch(size_t bytes) {
    bytes = std::min(bytes, rest_.size());
    prefetch(rest_.data(), bytes);
    rest_ = rest_.subspan(bytes);
  }

 private:
  std::span<const std::byte> rest_;
};

template <class Offset>
class SegmentSorter {
 public:
  SegmentSorter(void* data, const Offset* offsets, Lookahead lookahead, const KernelSource& source)
      : data_(static_cast<std::byte*>(data)),
        offsets_(offsets),
        lookahead_(lookahead),
        source_(source),
        item_bytes_(layout_of(source.item).bytes) {}

  // Returns whether it has left any segments that are too long.
  bool sort_window(size_t segments) {
    const Offset* const offsets = offsets_;
    std::array<uint32_t, kTooLong + 1> entered{};
    for (size_t first = 0; first < segments; first += kPlacesAtOnce) {
      const size_t count = std::min(kPlacesAtOnce, segments - first);
      // In a loop of its own, or each count would wait for the address of the store before it.
      std::array<uint32_t, kPlacesAtOnce> places;
      for (size_t i = 0; i < count; ++i) {
        const size_t length = offsets[first + i + 1] - offsets[first + i];
        const size_t queue = kQueueOf[std::min(length, kQueueOf.size() - 1)];
        places[i] = queue * kQueueLength + entered[queue]++ % kQueueLength;
      }
      for (size_t i = 0; i < count; ++i) {
        queues_[places[i]] = static_cast<uint16_t>(first + i);
        if (places[i] % kQueueLength == kQueueLength - 1) [[unlikely]]
          sort_queue(places[i] / kQueueLength, kQueueLength);
      }
    }
    for (size_t queue = 0; queue < entered.size(); ++queue) {
      if (entered[queue] % kQueueLength != 0) sort_queue(queue, entered[queue] % kQueueLength);
    }
    return has_left_any_;
  }

 private:
  [[nodiscard]] std::byte* start_of(size_t segment) const {
    return data_ + offsets_[segment] * item_bytes_;
  }

  [[nodiscard]] size_t length_of(size_t segment) const {
    return offsets_[segment + 1] - offsets_[segment];
  }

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
      const size_t first = offsets_[queues_[length * kQueueLength + i]];
      starts[i] = first << word_shift;
      prefetch(data_ + first * item_bytes_, length * item_bytes_);
    }
    for (size_t i = count; i < blocks * lanes; ++i) starts[i] = starts[count - 1];
    const size_t block_bytes = lanes * length * item_bytes_;
    const size_t at_once = lookahead_.is_done() ? blocks : kBytesBetweenFetches / block_bytes + 1;
    for (size_t block = 0; block < blocks; block += at_once) {
      const size_t now = std::min(at_once, blocks - block);
      const RowsJob job{&starts[block * lanes], lanes * sizeof starts[0], 0, 0};
      lookahead_.fetch(now * block_bytes);
      kernel.run(data_, now, &job);
    }
    return blocks * lanes;
  }

  [[gnu::noinline]] void sort_queue(size_t queue, size_t count) {
    if (queue == kTooLong) {
      has_left_any_ = true;
    } else if (queue > kMaxLaneItems) {
      sort_slot({&queues_[queue * kQueueLength], count});
    } else if (queue >= 2) {
      sort_one_length(queue, count);
    }
  }

  void sort_slot(std::span<const uint16_t> segments) {
    // The same for all, since loops of varying length would be mispredicted.
    const size_t bytes = graded_slot_of(length_of(segments[0])).max * item_bytes_;
    for (size_t i = 0; i < segments.size(); ++i) {
      if (i + 1 < segments.size()) prefetch(start_of(segments[i + 1]), bytes);
      lookahead_.fetch(bytes);
      const size_t length = length_of(segments[i]);
      source_.kernel<Sort>(length)->sort(start_of(segments[i]), length);
    }
  }

  void sort_one_length(size_t length, size_t count) {
    const size_t sorted = sort_in_lanes(length, count);
    if (sorted >= count) return;
    const Kernel& kernel = *source_.kernel<Sort>(length, count - sorted);
    prefetch_code(kernel);
    for (size_t i = sorted; i < count; ++i) {
      if (i + 1 < count)
        prefetch(start_of(queues_[length * kQueueLength + i + 1]), length * item_bytes_);
      lookahead_.fetch(length * item_bytes_);
      kernel.sort(start_of(queues_[length * kQueueLength + i]), length);
    }
  }

  std::byte* data_;
  const Offset* offsets_;
  Lookahead lookahead_;
  KernelSource source_;
  size_t item_bytes_;
  bool has_left_any_ = false;
  std::array<uint16_t, (kTooLong + 1) * kQueueLength> queues_;
};

template <class Offset>
[[gnu::noinline]] bool sort_queued(void* data, const Offset* offsets, size_t segments,
                                   Lookahead lookahead, const KernelSource& source) {
  return SegmentSorter<Offset>(data, offsets, lookahead, source).sort_window(segments);
}

template <class Offset>
void sort_in_windows(void* data, const Offset* offsets, size_t segments,
                     const KernelSource& source) {
  const size_t item_bytes = layout_of(source.item).bytes;
  const size_t last_item = offsets[segments];
  const bool is_streamed = (last_item - offsets[0]) * item_bytes > kMostCachedBytes;
  const size_t window_items = (is_streamed ? kStreamedWindowBytes : kMostCachedBytes) / item_bytes;
  const size_t longest_mean = is_streamed ? kLongestStreamedMeanToQueue : kLongestMeanToQueue;
  for (const Offset* const end = offsets + segments; offsets != end;) {
    const Offset* const limit = offsets + std::min<size_t>(kWindowSegments, end - offsets);
    const Offset* const next =
        std::lower_bound(offsets + 1, limit, size_t{*offsets} + window_items);
    const size_t items_ahead = is_streamed ? std::min(window_items, last_item - *next) : 0;
    const Lookahead lookahead(
        {static_cast<std::byte*>(data) + *next * item_bytes, items_ahead * item_bytes});
    const bool queues_pay = *next - *offsets <= longest_mean * size_t(next - offsets);
    if (queues_pay && !sort_queued(data, offsets, next - offsets, lookahead, source))
      offsets = next;
    const size_t longest_done = queues_pay ? kLongestAboveQueues : 1;
    for (; offsets != next; ++offsets) {
      const size_t n = offsets[1] - offsets[0];
      if (n > longest_done)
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
