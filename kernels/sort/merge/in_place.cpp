// A merge in place, with a buffer of fixed size. The array counts as blocks. Each block of output
// goes to one that the merge has read to its end, or to one of three spare blocks, and at last all
// are moved to where they belong. So each item is written twice.
#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "kernels/sort/merge/merger.hpp"

namespace jitsort {
namespace {

constexpr size_t kBlockBytes = 8192;
constexpr size_t kSpareBlocks = 3;  // each run is partly through one, and one holds items of both
constexpr size_t kMostBlocks = 4096;
constexpr size_t kMostBufferedBytes = 16384;

// The merge of a block searches its items first, and then reads them at several places at once. The
// hardware foresees neither.
class Prefetcher {
 public:
  Prefetcher(const std::byte* start, size_t bytes) : fetched_(start), end_(start + bytes) {}

  // Fetches what it has not yet of the bytes from `next` on.
  void fetch(const std::byte* next, size_t bytes) {
    constexpr size_t kLineBytes = 64;
    const std::byte* const limit = next + std::min<size_t>(bytes, end_ - next);
    for (; size_t(limit - fetched_) >= kLineBytes; fetched_ += kLineBytes)
      __builtin_prefetch(fetched_, 0, 2);
  }

 private:
  const std::byte* fetched_;
  const std::byte* end_;
};

class BlockMerge {
 public:
  BlockMerge(const Merger& merger, std::byte* items, size_t middle, size_t n)
      : merger_(merger),
        items_(items),
        first_{items, middle},
        second_{items + middle * merger.item_bytes, n - middle},
        whole_blocks_(n * merger.item_bytes / kBlockBytes),
        last_bytes_(n * merger.item_bytes % kBlockBytes),
        second_start_((middle * merger.item_bytes + kBlockBytes - 1) / kBlockBytes),
        next_of_second_(second_start_) {}

  void run() {
    Prefetcher of_first(first_.items, first_.n * merger_.item_bytes);
    Prefetcher of_second(second_.items, second_.n * merger_.item_bytes);
    for (size_t block = 0; first_.n + second_.n != 0; ++block) {
      const size_t count = std::min(kBlockBytes / merger_.item_bytes, first_.n + second_.n);
      places_[block] =
          static_cast<uint16_t>(block < kSpareBlocks ? kMostBlocks + block : vacancy());
      of_first.fetch(first_.items, 2 * kBlockBytes);
      of_second.fetch(second_.items, 2 * kBlockBytes);
      const size_t taken = merger_.merge_first(first_, second_, count, at(places_[block]));
      first_ = merger_.after(first_, taken);
      second_ = merger_.after(second_, count - taken);
    }
    if (last_bytes_ != 0) fill_from(whole_blocks_);
    for (size_t hole = next_of_first_; hole < std::min(second_start_, whole_blocks_); ++hole)
      fill_from(hole);
    for (size_t hole = next_of_second_; hole < whole_blocks_; ++hole) fill_from(hole);
    for (size_t block = 0; block < whole_blocks_; ++block) {
      if (places_[block] != block) rotate_cycle_of(block);
    }
  }

 private:
  std::byte* at(size_t place) {
    return place < kMostBlocks ? items_ + place * kBlockBytes
                               : &spares_[(place - kMostBlocks) * kBlockBytes];
  }

  size_t vacancy() {
    return size_t(first_.items - items_) / kBlockBytes > next_of_first_ ? next_of_first_++
                                                                        : next_of_second_++;
  }

  // Fills a hole, then the hole that this leaves, and so on until a spare block is emptied.
  void fill_from(size_t hole) {
    while (hole < kMostBlocks) {
      const size_t place = std::exchange(places_[hole], static_cast<uint16_t>(hole));
      std::memcpy(at(hole), at(place), hole == whole_blocks_ ? last_bytes_ : kBlockBytes);
      hole = place;
    }
  }

  void rotate_cycle_of(size_t block) {
    size_t occupant = block;
    while (places_[occupant] != block) occupant = places_[occupant];
    std::memcpy(at(kMostBlocks), at(block), kBlockBytes);
    places_[occupant] = kMostBlocks;
    fill_from(block);
  }

  const Merger& merger_;
  std::byte* const items_;
  SortedRun first_;
  SortedRun second_;
  const size_t whole_blocks_;
  const size_t last_bytes_;
  const size_t second_start_;  // the first block that holds nothing of the first run
  size_t next_of_first_ = 0;   // the blocks before these have been given out
  size_t next_of_second_;
  std::array<uint16_t, kMostBlocks> places_;  // where each block of output lies
  alignas(64) std::array<std::byte, kSpareBlocks * kBlockBytes> spares_;
};

// These three are not inlined, so that only one buffer is on the stack at a time.
[[gnu::noinline]] void merge_by_blocks(const Merger& merger, std::byte* items, size_t middle,
                                       size_t n) {
  BlockMerge(merger, items, middle, n).run();
}

[[gnu::noinline]] void merge_through_buffer(const Merger& merger, std::byte* items, size_t middle,
                                            size_t n) {
  alignas(64) std::array<std::byte, kMostBufferedBytes> buffer;
  merger.merge_first({items, middle}, merger.after({items, n}, middle), n, buffer.data());
  std::memcpy(items, buffer.data(), n * merger.item_bytes);
}

// Exchanges two neighbouring stretches of bytes. std::rotate would move a few bytes at a time.
[[gnu::noinline]] void exchange_neighbours(std::byte* start, size_t left, size_t right) {
  alignas(64) std::array<std::byte, kMostBufferedBytes> buffer;
  while (std::min(left, right) > buffer.size()) {
    const size_t shorter = std::min(left, right);
    std::byte* const middle = start + left;
    std::swap_ranges(middle - shorter, middle, middle);
    if (left == shorter) {
      start = middle;
      right -= shorter;
    } else {
      left -= shorter;
    }
  }
  const bool holds_left = left < right;
  std::memcpy(buffer.data(), holds_left ? start : start + left, std::min(left, right));
  holds_left ? std::memmove(start, start + left, right) : std::memmove(start + right, start, left);
  std::memcpy(holds_left ? start + right : start, buffer.data(), std::min(left, right));
}

}  // namespace

void Merger::merge_in_place(std::byte* items, size_t middle, size_t n) const {
  if (middle == 0 || middle == n) return;
  if (n * item_bytes <= kMostBufferedBytes) return merge_through_buffer(*this, items, middle, n);
  if (n * item_bytes < kMostBlocks * kBlockBytes) return merge_by_blocks(*this, items, middle, n);
  // Too many blocks to list, so each half of the output gets its items together first.
  const size_t half = n / 2;
  const size_t taken = merge_first({items, middle}, after({items, n}, middle), half, nullptr);
  exchange_neighbours(items + taken * item_bytes, (middle - taken) * item_bytes,
                      (half - taken) * item_bytes);
  merge_in_place(items, taken, half);
  merge_in_place(items + half * item_bytes, middle - taken, n - half);
}

}  // namespace jitsort
