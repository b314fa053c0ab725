// The first k items of data that comes in chunks. The caller brings the scratch memory, aligned to
// a cache line, so nothing here fails.
#pragma once

#include "kernels/top_k/shortlist.hpp"

namespace jitsort {

// What a scan needs beside the shortlist. Sizes count keys.
struct ScanSpace {
  ScanSpace(const TopKRequest& request, ScratchCutter& scratch);

  size_t batch;    // the sieve stops once so many have passed
  size_t stretch;  // so many are summed up at once
  size_t columns;  // so many minima give a threshold

  std::byte* positions;
  std::byte* minima;
  std::byte* block_minima = nullptr;
  std::byte* blocks = nullptr;
  std::byte* words = nullptr;  // for keys that the passes cannot read where they lie
};

class RunningTopK {
 public:
  // It is in proportion to k, plus at most 40 KiB.
  static size_t scratch_bytes(const TopKRequest& request);

  // With `in_place`, that array is the one chunk, and the items that are kept move to its front.
  RunningTopK(const TopKRequest& request, const KernelFinder& finder, std::byte* scratch,
              std::byte* in_place = nullptr)
      : RunningTopK(request, finder, ScratchCutter(scratch), in_place) {}

  void reset() {
    list_.clear();
    bound_ = ~WideWord{0};
  }

  // The items lie back to back, and item i has the index first_index + i. Chunks may come in any
  // order, but rising indices are fastest.
  void add(const void* items, size_t n, uint64_t first_index);

  // `other` differs at most in a larger k.
  void merge(const RunningTopK& other) { list_.take_all(other.list_); }

  // How many items are kept: k, or all if fewer have come.
  [[nodiscard]] size_t size() const { return list_.size(); }

  // Writes them in order, from rank `first` on. With indices, either output may be null. Only
  // `reset` may follow.
  void finish(void* out, Indices indices, size_t first = 0) { list_.write(first, out, indices); }
  void finish_in_place() { list_.prune(); }

  // The constructor touches no scratch memory, so a caller may try a small block and then ask this.
  [[nodiscard]] size_t scratch_bytes() const { return scratch_bytes_; }

  [[nodiscard]] const Kernel& with_sieve() const { return with_sieve_; }

 private:
  template <class Bits>
  friend class TopKScan;

  RunningTopK(const TopKRequest& request, const KernelFinder& finder, ScratchCutter scratch,
              std::byte* in_place);

  TopKRequest request_;
  ScanSpace space_;
  Shortlist list_;
  const Kernel& with_sieve_;
  size_t scratch_bytes_;
  // At least k items have come whose ordinals are at most this.
  WideWord bound_ = ~WideWord{0};
};

}  // namespace jitsort
