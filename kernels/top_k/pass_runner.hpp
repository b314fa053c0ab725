// Runs the passes of a top-k on words: the parts of a kernel for long sorts, or C++ where it has
// none.
#pragma once

#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/sieve/portable_passes.hpp"

namespace jitsort {

// To borrow its parts is no reason to tune it.
inline const Kernel& kernel_with_sieve(const KernelSource& source) {
  return *source.kernel<Sort>(kMaxTabledSize + 1, 0);
}

template <class Bits>
class PassRunner {
 public:
  using Position = SievePosition<Bits>;
  static constexpr size_t kBlock = kSieveBlockBytes / sizeof(Bits);
  static constexpr size_t kFewestRows = 2;  // of columns

  PassRunner(const Kernel& with_sieve, KeyCoding<Bits> coding) {
    job_.set_coding(coding);
    const KernelOf<Sieve> sieve = with_sieve.part_if_any(quicksort_part::kSieve);
    if (!sieve || sizeof(Bits) > 8) return;
    lanes_ = sieve->lanes;
    sieve_ = sieve->entry;
    block_minima_ = with_sieve.part(quicksort_part::kBlockMinima)->entry;
    column_minima_ = with_sieve.part(quicksort_part::kColumnMinima)->entry;
  }

  [[nodiscard]] KeyCoding<Bits> coding() const { return job_.coding(); }
  [[nodiscard]] size_t lanes() const { return lanes_; }
  [[nodiscard]] size_t in_whole_vectors(size_t n) const { return n & -lanes_; }

  // On an AMD Zen 3, prefetching saves a fifth of the time in memory, and costs as much in the
  // cache.
  void expect_to_read(size_t bytes) {
    constexpr size_t kMostInCache = size_t{2} << 20;
    constexpr size_t kBytesAhead = 2048;
    job_.bytes_ahead = bytes > kMostInCache ? kBytesAhead : 0;
  }

  // Of at least as many blocks as there are lanes.
  void find_block_minima(const std::byte* words, size_t blocks, std::byte* minima) {
    const auto run_from = [&](size_t block, size_t steps) {
      job_.out = minima + block * sizeof(Bits);
      run(block_minima_, words + block * kSieveBlockBytes, steps);
    };
    run_from(0, blocks >> std::countr_zero(lanes_));
    if (in_whole_vectors(blocks) != blocks) run_from(blocks - lanes_, 1);
  }

  // It leaves out the words after the last whole vector.
  void find_column_minima(const std::byte* words, size_t n, size_t columns, std::byte* minima) {
    job_.out = minima;
    job_.span = columns;
    run(column_minima_, words, in_whole_vectors(n));
  }

  [[nodiscard]] Bits limit() const { return job_.limit(); }
  void set_limit(Bits ordinal) { job_.set_limit(ordinal); }

  // These two list the positions that pass, and return how many. They stop once they have `batch`,
  // and may write kSieveSlack more.
  size_t sift(const std::byte* words, size_t n, Position* out, size_t batch) {
    static constexpr Position kFirstBlock = 0;
    const size_t found = sift_spans(words, {&kFirstBlock, 1}, in_whole_vectors(n), out, batch);
    return sift_words(words, in_whole_vectors(n), n, job_, out + found) - out;
  }
  size_t sift(const std::byte* words, std::span<const Position> blocks, Position* out,
              size_t batch) {
    return sift_spans(words, blocks, kBlock, out, batch);
  }

 private:
  void run(Entry pass, const std::byte* words, size_t n) {
    pass(const_cast<std::byte*>(words), n, &job_);
  }

  size_t sift_spans(const std::byte* words, std::span<const Position> blocks, size_t span,
                    Position* out, size_t batch) {
    job_.out = out;
    job_.out_end = out + batch;
    job_.blocks = blocks.data();
    job_.span = span;
    if (span != 0) run(sieve_, words, blocks.size());
    return static_cast<Position*>(job_.out) - out;
  }

  SieveJob<Bits> job_{};
  size_t lanes_ = 1;
  Entry sieve_ = entry_for<sift_blocks<Bits>>;
  Entry block_minima_ = entry_for<write_block_minima<Bits>>;
  Entry column_minima_ = entry_for<write_column_minima<Bits>>;
};

}  // namespace jitsort
