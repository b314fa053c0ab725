#include "kernels/table/whole_sort.hpp"

#include <atomic>
#include <mutex>
#include <numeric>

#include "kernels/sort/sort.hpp"

namespace jitsort::table {
namespace {

// With more buckets, the places that are being written outgrow the caches.
constexpr unsigned kMostCountedBits = 14;

size_t most_buckets_for(size_t rows) { return std::min(rows, size_t{1} << kMostCountedBits); }

}  // namespace

WholeSort::WholeSort(const Table& table, Fields fields, uint64_t* tags, bool notes_ties)
    : table_(table),
      threads_(threads_for(table.rows, table.workers)),
      placement_{fields, table.finder, tags, row_bits_for(table.rows)} {
  refiner_bytes_ = Refiner::bytes_for(table.rows, SIZE_MAX);
  ScratchCutter counter;
  cut(counter, tags == nullptr, notes_ties);
  memory_ = HeapScratch(counter.used());
  ScratchCutter scratch(memory_.data());
  cut(scratch, tags == nullptr, notes_ties);
  if (notes_ties) std::fill_n(placement_.ties, table.rows, 0);
}

void WholeSort::cut(ScratchCutter& scratch, bool has_own_tags, bool notes_ties) {
  refiners_ = scratch.cut(threads_ * refiner_bytes_);
  counters_ = scratch.cut<size_t>(most_buckets_for(table_.rows));
  share_starts_ = scratch.cut<size_t>(kSharesPerThread * threads_ + 1);
  shared_ = scratch.cut<Range>(kSharesPerThread * threads_);
  if (notes_ties) placement_.ties = scratch.cut<uint8_t>(table_.rows);
  if (has_own_tags) placement_.tags = scratch.cut<uint64_t>(table_.rows);
}

// Calls task(i, refiner) for each i below `tasks`.
template <class Task>
void WholeSort::with_refiners(size_t tasks, Task task) {
  std::atomic<size_t> next = 0;
  table_.workers.run(threads_, threads_, [&](size_t thread) {
    ScratchCutter scratch(refiners_ + thread * refiner_bytes_);
    Refiner refiner(table_.rows, SIZE_MAX, scratch);
    for (size_t i = 0; (i = next++) < tasks;) task(i, refiner);
  });
}

void WholeSort::sort(const Word& first_word) {
  const auto sort_tags = [&](const Range& range) {
    sort_items(layout_of(Item::u64), placement_.tags + range.first, range.count,
               placement_.kernels(), table_.workers);
  };
  const Range all{0, table_.rows};
  if (size_t{1} << first_word.bits() <= most_buckets_for(table_.rows)) {
    deal_by_counting(first_word);
  } else {
    share_rows(all.count, table_.workers, [&](size_t first, size_t count) {
      Rows::from(first, count).for_each_block([&](size_t, Rows block) {
        uint64_t* const tags = placement_.tags + block.first;
        std::iota(tags, tags + block.count, block.first);
        first_word.add_to(block, placement_.row_bits, tags);
      });
    });
    sort_tags(all);
  }
  finish(all, first_word);

  while (shared_count_ != 0) {
    const Range range = shared_[--shared_count_];
    const Word word(placement_.fields, range.cursor, placement_.rows_in(range),
                    placement_.word_bits(), Word::Texts::included, table_.workers);
    share_rows(range.count, table_.workers, [&](size_t start, size_t count) {
      retag(word, {range.first + start, count}, placement_);
    });
    sort_tags(range);
    finish(range, word);
  }
}

void WholeSort::deal_by_counting(const Word& word) {
  size_t* const counters = counters_;
  const size_t buckets = size_t{1} << word.bits();
  std::fill_n(counters, buckets, 0);
  for_each_word(word, table_.rows, [=](size_t, uint64_t bucket) { ++counters[bucket]; });
  std::exclusive_scan(counters, counters + buckets, counters, size_t{0});
  for_each_word(
      word, table_.rows,
      [=, tags = placement_.tags, row_bits = placement_.row_bits](size_t row, uint64_t bucket) {
        tags[counters[bucket]++] = bucket << row_bits | row;
      });
}

// The range has been sorted by the word.
void WholeSort::finish(const Range& range, const Word& word) {
  const size_t shares = threads_ == 1 ? 1 : kSharesPerThread * threads_;
  const size_t fewest_shared = threads_ == 1 ? SIZE_MAX : table_.rows / shares + 1;
  // No share starts within a tie.
  const uint64_t* const tags = placement_.tags + range.first;
  share_starts_[0] = 0;
  for (size_t i = 1; i <= shares; ++i) {
    const uint64_t last = tags[std::max<size_t>(share_start(i, shares, range.count), 1) - 1];
    share_starts_[i] =
        std::upper_bound(tags, tags + range.count, last | placement_.row_mask()) - tags;
  }
  std::mutex guard;
  with_refiners(shares, [&](size_t i, Refiner& refiner) {
    refiner.hand_out_ties(range.first + share_starts_[i], share_starts_[i + 1] - share_starts_[i],
                          word, placement_);
    {
      const std::lock_guard lock(guard);
      shared_count_ += refiner.give_up_ranges(fewest_shared, shared_ + shared_count_);
    }
    refiner.sort_waiting(placement_);
  });
}

void WholeSort::sort_segments(size_t length) {
  const size_t segments = table_.rows / length;
  const size_t shares = std::min(kSharesPerThread * threads_, segments);
  with_refiners(shares, [&](size_t i, Refiner& refiner) {
    const size_t first = share_start(i, shares, segments) * length;
    const size_t end = share_start(i + 1, shares, segments) * length;
    std::iota(placement_.tags + first, placement_.tags + end, first);
    if (length > 1) refiner.sort_segments(first, (end - first) / length, length, placement_);
  });
}

}  // namespace jitsort::table
