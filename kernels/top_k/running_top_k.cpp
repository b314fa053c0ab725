#include "kernels/top_k/running_top_k.hpp"

#include "kernels/top_k/scan.hpp"

namespace jitsort {
namespace {

// With 1.5 columns for each item wanted, under 1.7 k random keys pass their threshold.
size_t columns_for(size_t k) { return std::bit_ceil(k + k / 2); }

size_t batch_for(size_t k) {
  constexpr size_t kRoomForChance = 16;
  constexpr size_t kLargest = 4096;
  return std::min(2 * k + kRoomForChance, kLargest);
}

// A stretch is still in the cache when its listed blocks are read again, and they are a small part
// of it. For a small k, a copy of its keys stays in the first level.
size_t most_blocks_for(size_t k, bool is_copied) {
  constexpr size_t kBlocksPerItem = 32;
  constexpr size_t kCopiedPerItem = 16;
  constexpr size_t kFewest = 1024;
  constexpr size_t kFewestCopied = 128;
  constexpr size_t kMost = 16384;
  return is_copied ? std::clamp(kCopiedPerItem * k, kFewestCopied, kMost)
                   : std::clamp(kBlocksPerItem * k, kFewest, kMost);
}

// Counting needs no kernel.
struct NoFinder final : KernelFinder {
  [[nodiscard]] const Kernel& find(const Problem& problem, size_t, size_t) const noexcept override {
    return last_resort_kernel(problem.item, problem.direction);
  }
};

}  // namespace

ScanSpace::ScanSpace(const TopKRequest& request, ScratchCutter& scratch)
    : batch(batch_for(request.k)) {
  const size_t word_bytes = sieve_word_bytes(request.type);
  const int word_shift = std::countr_zero(word_bytes);
  const bool is_copied = request.copies_keys();
  stretch = std::min(request.longest_chunk,
                     most_blocks_for(request.k, is_copied) * kSieveBlockBytes >> word_shift);
  columns = std::min(columns_for(request.k), stretch);
  positions = scratch.cut((batch + kSieveSlack) * word_bytes);
  minima = scratch.cut(std::max(columns, kSieveSlack) *
                       std::max<size_t>(word_bytes, request.type.bytes));
  if (const size_t count = stretch * word_bytes / kSieveBlockBytes; count >= kFewestSummedBlocks) {
    block_minima = scratch.cut(count * word_bytes);
    blocks = scratch.cut((batch + kSieveSlack) * word_bytes);
  }
  if (is_copied) words = scratch.cut(stretch * word_bytes);
}

size_t RunningTopK::scratch_bytes(const TopKRequest& request) {
  ScratchCutter counter;
  const ScanSpace space(request, counter);
  const Shortlist list(request, space.batch + kSieveSlack, NoFinder(), counter, nullptr);
  return counter.used();
}

RunningTopK::RunningTopK(const TopKRequest& request, const KernelFinder& finder,
                         ScratchCutter scratch, std::byte* in_place)
    : request_(request),
      space_(request, scratch),
      list_(request, space_.batch + kSieveSlack, finder, scratch, in_place),
      with_sieve_(kernel_with_sieve(list_.source())),
      scratch_bytes_(scratch.used()) {}

[[gnu::flatten]] void RunningTopK::add(const void* items, size_t n, uint64_t first_index) {
  const auto* const bytes = static_cast<const std::byte*>(items);
  switch (sieve_word_bytes(request_.type)) {
    case 4: return TopKScan<uint32_t>(*this).add(bytes, n, first_index);
    case 8: return TopKScan<uint64_t>(*this).add(bytes, n, first_index);
    default: return TopKScan<WideWord>(*this).add(bytes, n, first_index);
  }
}

}  // namespace jitsort
