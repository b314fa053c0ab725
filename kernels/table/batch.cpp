// Most ranges have two or three rows, so a loop over a range would be mispredicted. These loops run
// over all rows of the batch, and drop the finished ones without a branch.
#include "kernels/table/batch.hpp"

#include <utility>

#include "kernels/batch/batch.hpp"
#include "kernels/sort/shortcuts/scatter.hpp"

namespace jitsort::table {
namespace {

constexpr uint64_t kSlotMask = kBatchRows - 1;
constexpr unsigned kBatchWordBits = 64 - kSlotBits;

}  // namespace

// Some loops look or write one place beyond the rows.
BatchSorter::BatchSorter(size_t most_rows, ScratchCutter& scratch)
    : open_{scratch.cut<uint32_t>(most_rows / 2 + 1), scratch.cut<uint16_t>(most_rows + 1)},
      rows_(scratch.cut<uint64_t>(most_rows)),
      spare_rows_(scratch.cut<uint64_t>(most_rows)),
      places_(scratch.cut<size_t>(most_rows)),
      texts_(scratch.cut<Text>(most_rows)),
      spare_texts_(scratch.cut<uint64_t>(most_rows)),
      sorted_(scratch.cut<uint16_t>(most_rows)),
      is_tied_(scratch.cut<uint8_t>(most_rows + 1)),
      unfinished_{scratch.cut<uint32_t>(most_rows / 2 + 1), scratch.cut<uint16_t>(most_rows + 1)},
      targets_(scratch.cut<uint16_t>(most_rows)),
      pivots_(scratch.cut<Pivot>(most_rows / 2)),
      tags_(scratch.cut<uint64_t>(most_rows + 1)) {}

void BatchSorter::sort(Batch& batch, Cursor cursor, const Placement& placement) {
  if (batch.rows_ == 0) return;
  load(batch, placement);
  batch.ranges_ = batch.rows_ = 0;
  for (const size_t* depths = batch.depths_;
       open_.rows != 0 && cursor.field < placement.fields.size(); depths = nullptr) {
    for (size_t slot = 0, n = open_.rows; slot < n; ++slot) tags_[slot] = slot;
    if (const Field& field = placement.fields[cursor.field]; field.is_text()) {
      read_strings(field.column, depths);
      order_by_strings(field.column.order.direction, placement);
      cursor = {cursor.field + 1};
    } else {
      const Word word(placement.fields, cursor, Rows::in(rows_, open_.rows), kBatchWordBits,
                      Word::Texts::left_out);
      order_by_word(word, placement);
      cursor = word.after_all();
    }
    settle(placement);
  }
}

void BatchSorter::load(const Batch& batch, const Placement& placement) {
  const size_t rows = open_.rows = batch.rows_;
  const size_t ranges = open_.ranges = batch.ranges_;
  uint32_t* const bounds = open_.bounds;
  uint8_t* const starts_range = is_tied_;
  std::copy_n(batch.bounds_, ranges, bounds);
  bounds[ranges] = static_cast<uint32_t>(rows);
  std::fill_n(starts_range, rows, 0);
  for (size_t range = 1; range < ranges; ++range) starts_range[bounds[range]] = 1;

  const BatchSorter self = *this;
  const size_t* const firsts = batch.firsts_;
  const uint64_t* const tags = placement.tags;
  const uint64_t row_mask = placement.row_mask();
  for (size_t slot = 0, range = 0; slot < rows; ++slot) {
    range += starts_range[slot];
    const size_t place = firsts[range] + (slot - bounds[range]);
    self.open_.range_of[slot] = static_cast<uint16_t>(range);
    self.places_[slot] = place;
    self.rows_[slot] = tags[place] & row_mask;
  }
}

void BatchSorter::sort_tags(const Ties& ties, const Placement& placement) const {
  sort_each_segment(tags_, {ties.bounds, false, ties.ranges}, placement.kernels());
}

void BatchSorter::order_by_word(const Word& word, const Placement& placement) {
  if (word.bits() != 0) {
    word.add_to(Rows::in(rows_, open_.rows), kSlotBits, tags_);
    sort_tags(open_, placement);
  }
  const BatchSorter self = *this;
  uint64_t before = 0;
  for (size_t slot = 0; slot < self.open_.rows; ++slot) {
    const uint64_t tag = self.tags_[slot];
    self.sorted_[slot] = static_cast<uint16_t>(tag & kSlotMask);
    self.is_tied_[slot] = (tag ^ std::exchange(before, tag)) <= kSlotMask ? 1 : 0;
  }
  for (size_t range = 0; range < self.open_.ranges; ++range)
    self.is_tied_[self.open_.bounds[range]] = 0;
}

void BatchSorter::read_strings(const Column& column, const size_t* depths) {
  const BatchSorter self = *this;
  Rows::in(rows_, open_.rows).for_each_block([&](size_t start, Rows block) {
    read_texts(column, block, 0, self.texts_ + start, self.spare_texts_ + start);
    for (size_t slot = start; depths != nullptr && slot < start + block.count; ++slot) {
      Text& text = self.texts_[slot];
      text.left -= depths[self.open_.range_of[slot]];
      __builtin_prefetch(text.end - text.left + std::min<size_t>(text.left, 16));
    }
  });
}

void BatchSorter::order_by_strings(Direction direction, const Placement& placement) {
  unfinished_.rows = open_.rows;
  unfinished_.ranges = open_.ranges;
  std::copy_n(open_.bounds, open_.ranges + 1, unfinished_.bounds);
  std::copy_n(open_.range_of, open_.rows, unfinished_.range_of);
  for (size_t slot = 0, n = open_.rows; slot < n; ++slot)
    targets_[slot] = static_cast<uint16_t>(slot);
  while (unfinished_.rows != 0) {
    const TextCode code(kBatchWordBits, wants_pivots(), direction);
    encode_strings(code);
    sort_tags(unfinished_, placement);
    keep_unfinished_strings(code);
  }
}

bool BatchSorter::wants_pivots() const {
  PivotPoll poll;
  for (size_t sample = 0; sample < PivotPoll::kSamples; ++sample) {
    const size_t i = sample_position(sample, unfinished_.rows) / PivotPoll::kSamples;
    const size_t first = unfinished_.bounds[unfinished_.range_of[i]];
    poll.add(texts_[tags_[i + (i == first ? 1 : 0)]], texts_[tags_[first]]);
  }
  return poll.wants_pivot();
}

// The tags hold their slots alone.
void BatchSorter::encode_strings(TextCode code) {
  const BatchSorter self = *this;
  const Ties& ties = self.unfinished_;
  const auto encode = [&](auto code_of) {
    for (size_t i = 0; i < ties.rows; ++i) {
      const uint64_t slot = self.tags_[i];
      Text text = self.texts_[slot];
      self.tags_[i] = code_of(i, text) << kSlotBits | slot;
      self.texts_[slot].left = text.left - code.whole_bytes();  // read only if it goes on
    }
  };
  if (!code.has_pivot()) return encode([&](size_t, Text& text) { return code.of(text); });
  for (size_t range = 0; range < ties.ranges; ++range) {
    const size_t middle = (ties.bounds[range] + ties.bounds[range + 1]) / 2;
    self.pivots_[range] = Pivot(self.texts_[self.tags_[middle]]);
  }
  encode([&](size_t i, Text& text) { return code.beside(self.pivots_[ties.range_of[i]], text); });
}

void BatchSorter::keep_unfinished_strings(TextCode code) {
  const BatchSorter self = *this;
  const Ties& ties = self.unfinished_;
  ties.range_of[ties.rows] = UINT16_MAX;
  self.tags_[ties.rows] = 0;
  size_t rows = 0;
  size_t ranges = 0;
  size_t ties_back = 0;
  for (size_t i = 0; i < ties.rows; ++i) {
    const uint64_t tag = self.tags_[i];
    const uint16_t target = self.targets_[i];
    const size_t ties_on =
        ((tag ^ self.tags_[i + 1]) >> kSlotBits | (ties.range_of[i] ^ ties.range_of[i + 1])) == 0;
    const size_t is_kept = (ties_back | ties_on) & size_t{code.goes_on(tag >> kSlotBits)};
    self.sorted_[target] = static_cast<uint16_t>(tag & kSlotMask);
    self.is_tied_[target] = static_cast<uint8_t>(ties_back);
    ties.bounds[ranges] = static_cast<uint32_t>(rows);
    ranges += is_kept & ~ties_back;
    self.tags_[rows] = tag & kSlotMask;
    self.targets_[rows] = target;
    ties.range_of[rows] = static_cast<uint16_t>(ranges - 1);
    rows += is_kept;
    ties_back = ties_on;
  }
  ties.bounds[ranges] = static_cast<uint32_t>(rows);
  unfinished_.rows = rows;
  unfinished_.ranges = ranges;
}

// Places the open rows, and gives new slots to those that still tie.
void BatchSorter::settle(const Placement& placement) {
  const BatchSorter self = *this;
  const Ties& ties = self.open_;
  uint64_t* const placed = placement.tags;
  if (uint8_t* const flags = placement.ties) {
    for (size_t slot = 0; slot < ties.rows; ++slot) flags[self.places_[slot]] = self.is_tied_[slot];
  }
  self.is_tied_[ties.rows] = 0;
  size_t rows = 0;
  size_t ranges = 0;
  for (size_t slot = 0; slot < ties.rows; ++slot) {
    const uint64_t row = self.rows_[self.sorted_[slot]];
    const size_t place = self.places_[slot];
    const size_t ties_back = self.is_tied_[slot];
    const size_t is_kept = ties_back | self.is_tied_[slot + 1];
    placed[place] = row;
    ties.bounds[ranges] = static_cast<uint32_t>(rows);
    ranges += is_kept - ties_back;
    self.spare_rows_[rows] = row;
    self.places_[rows] = place;
    ties.range_of[rows] = static_cast<uint16_t>(ranges - 1);
    rows += is_kept;
  }
  ties.bounds[ranges] = static_cast<uint32_t>(rows);
  open_.rows = rows;
  open_.ranges = ranges;
  std::swap(rows_, spare_rows_);
}

}  // namespace jitsort::table
