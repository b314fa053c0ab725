#include "kernels/table/refiner.hpp"

#include <utility>

#include "kernels/sort/sort.hpp"
#include "kernels/sort/tagged/tags.hpp"

namespace jitsort::table {
namespace {

TopKRequest request_for_tags(size_t k) {
  return {layout_of(Item::u64), Direction::ascending, k, false};
}

// Whether finding the rows that can come before the limit is cheaper than sorting all.
bool is_worth_sifting(size_t count, size_t limit) {
  constexpr size_t kFewestRows = 64;
  return count >= kFewestRows && count / 4 > limit;
}

// Calls visit(first, count) for each run of two or more tags with the same word.
template <class Visit>
void for_each_tie(const uint64_t* tags, size_t n, unsigned row_bits, Visit visit) {
  const TagFormat<uint64_t> format{static_cast<int>(row_bits)};
  const uint64_t row_mask = format.index_mask();
  size_t first = 0;  // of the run that is open
  uint8_t is_open = 0;
  FlagList<kBlockRows> edges;
  for (size_t start = 0; start + 1 < n; start += kBlockRows) {
    const size_t count = std::min(kBlockRows, n - 1 - start);
    if (is_open == 0 && !format.any_tie(tags + start, count)) continue;
    uint8_t before = is_open;
    for (size_t i = 0; i < count; ++i) {
      const uint8_t ties = (tags[start + i] ^ tags[start + i + 1]) <= row_mask ? 1 : 0;
      edges.flags[i] = ties ^ std::exchange(before, ties);
    }
    for (const size_t edge : edges.list(count)) {
      if ((is_open ^= 1) == 0) visit(first, start + edge + 1 - first);
      first = start + edge;
    }
  }
  if (is_open != 0) visit(first, n - first);
}

}  // namespace

void retag(const Word& word, const Range& range, const Placement& placement) {
  const uint64_t row_mask = placement.row_mask();
  placement.rows_in(range).for_each_block([&](size_t start, Rows block) {
    uint64_t* const tags = placement.tags + range.first + start;
    for (size_t i = 0; i < block.count; ++i) tags[i] &= row_mask;
    word.add_to(block, placement.row_bits, tags);
  });
}

// Waiting ranges do not overlap, and are too long for a batch, or reach past the limit as one can.
Refiner::Refiner(size_t rows, size_t limit, ScratchCutter& scratch)
    : waiting_(scratch.cut<Range>(rows / kBatchRows + 1)),
      in_text_(std::min(rows, kBatchRows), scratch),
      after_word_(std::min(rows, kBatchRows), scratch),
      sorter_(std::min(rows, kBatchRows), scratch),
      top_k_scratch_(scratch.cut(is_worth_sifting(rows, limit)
                                     ? RunningTopK::scratch_bytes(request_for_tags(limit)) + 8
                                     : 0)) {}

void Refiner::sort(const Range& range, const Placement& placement) {
  sort_by_next_word(range, placement);
  sort_waiting(placement);
}

void Refiner::sort_segments(size_t first, size_t count, size_t length, const Placement& placement) {
  for (size_t i = 0; i < count; ++i, first += length) {
    if (length > kBatchRows) {
      sort({first, length}, placement);
      continue;
    }
    if (!after_word_.has_room_for(length)) sorter_.sort(after_word_, {}, placement);
    after_word_.add(first, length, 0);
  }
  sorter_.sort(after_word_, {}, placement);
}

size_t Refiner::give_up_ranges(size_t fewest, Range* out) {
  Range* const first = std::partition(waiting_, waiting_ + waiting_count_,
                                      [=](const Range& range) { return range.count < fewest; });
  const size_t count = waiting_ + waiting_count_ - first;
  std::copy_n(first, count, out);
  waiting_count_ -= count;
  return count;
}

void Refiner::sort_waiting(const Placement& placement) {
  while (waiting_count_ != 0) sort_by_next_word(waiting_[--waiting_count_], placement);
}

void Refiner::sort_by_next_word(Range range, const Placement& placement) {
  const Word word(placement.fields, range.cursor, placement.rows_in(range), placement.word_bits(),
                  Word::Texts::included);
  retag(word, range, placement);
  if (is_worth_sifting(range.count, placement.limit))
    range.count = keep_candidates(range, placement);
  sort_natively(placement.tags + range.first, range.count, placement.kernels());
  hand_out_ties(range.first, range.count, word, placement);
}

// Moves to the front the least `limit` tags, and those that tie with them. Returns how many.
size_t Refiner::keep_candidates(const Range& range, const Placement& placement) const {
  const TopKRequest request = request_for_tags(placement.limit);
  uint64_t* const tags = placement.tags + range.first;
  RunningTopK top(request, placement.finder, top_k_scratch_);
  auto* const last = reinterpret_cast<uint64_t*>(top_k_scratch_ + top.scratch_bytes());
  top.add(tags, range.count, 0);
  top.finish(last, {}, request.k - 1);
  const uint64_t bound = *last | placement.row_mask();
  size_t kept = 0;
  for (size_t i = 0; i < range.count; ++i) {
    if (tags[i] <= bound) [[unlikely]]
      tags[kept++] = tags[i];
  }
  return kept;
}

void Refiner::hand_out_ties(size_t first, size_t count, const Word& word,
                            const Placement& placement) {
  const bool has_more_fields = word.after_all().field < placement.fields.size();
  if (!has_more_fields && !word.has_text() && placement.ties == nullptr) return;
  const auto cursor_of = [&](const Batch& batch) {
    return &batch == &in_text_ ? word.in_text(0) : word.after_all();
  };
  for_each_tie(placement.tags + first, count, placement.row_bits, [&](size_t start, size_t size) {
    start += first;
    if (start >= placement.limit) return;
    const uint64_t shared = placement.tags[start] >> placement.row_bits;
    const bool is_in_text = word.stops_in_text(shared);
    if (!is_in_text && !has_more_fields) {
      if (placement.ties != nullptr) std::fill_n(placement.ties + start + 1, size - 1, 1);
      return;
    }
    const Cursor cursor = is_in_text ? word.in_text(shared) : word.after_all();
    if (size > kBatchRows || is_worth_sifting(size, placement.limit)) {
      waiting_[waiting_count_++] = {start, size, cursor};
      return;
    }
    Batch& batch = is_in_text ? in_text_ : after_word_;
    if (!batch.has_room_for(size)) sorter_.sort(batch, cursor_of(batch), placement);
    batch.add(start, size, cursor.depth);
  });
  for (Batch* const batch : {&in_text_, &after_word_})
    sorter_.sort(*batch, cursor_of(*batch), placement);
}

}  // namespace jitsort::table
