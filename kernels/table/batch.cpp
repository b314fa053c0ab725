#include "kernels/table/batch.hpp"

#include <numeric>

namespace jitsort::table {

BatchSorter::BatchSorter(size_t most_rows, ScratchCutter& scratch)
    : open_(most_rows, scratch),
      rows_(scratch.cut<uint64_t>(most_rows)),
      places_(scratch.cut<size_t>(most_rows)),
      tags_(scratch.cut<uint64_t>(most_rows)),
      strings_(most_rows, scratch) {}

void BatchSorter::sort(Batch& batch, Cursor cursor, const Placement& placement) {
  if (batch.rows_ == 0) return;
  load(batch, placement);
  batch.ranges_ = batch.rows_ = 0;
  for (const size_t* depths = batch.depths_;
       open_.rows() != 0 && cursor.field < placement.fields.size(); depths = nullptr) {
    if (const Field& field = placement.fields[cursor.field]; field.is_text()) {
      strings_.read(field.column, open_, rows_, depths);
      strings_.sort(field.column.order.direction, open_, tags_, placement.kernels());
      cursor = {cursor.field + 1};
    } else {
      const Rows rows = Rows::in(rows_, open_.rows());
      const Word word(placement.fields, cursor, rows, 64 - kSlotBits, Word::Texts::left_out);
      cursor = word.after_all();
      if (word.bits() == 0) continue;
      std::iota(tags_, tags_ + rows.count, 0);
      word.add_to(rows, kSlotBits, tags_);
      open_.sort(tags_, placement.kernels());
    }
    settle(placement);
  }
  if (placement.ties != nullptr) note_equal_rows(placement.ties);
}

void BatchSorter::load(const Batch& batch, const Placement& placement) {
  open_.assign({batch.starts_, batch.ranges_}, batch.rows_);
  const BatchSorter self = *this;
  const Batch ranges = batch;
  const uint64_t* const tags = placement.tags;
  const uint64_t row_mask = placement.row_mask();
  for (size_t slot = 0; slot < ranges.rows_; ++slot) {
    const size_t range = self.open_.range_of()[slot];
    const size_t place = ranges.firsts_[range] + (slot - ranges.starts_[range]);
    self.places_[slot] = place;
    self.rows_[slot] = tags[place] & row_mask;
  }
}

// Places the open rows in the order of the tags, and keeps those that still tie.
void BatchSorter::settle(const Placement& placement) {
  uint64_t* const rows = rows_;
  uint64_t* const sorted = tags_;
  size_t* const places = places_;
  uint64_t* const placed = placement.tags;
  const size_t count = open_.rows();
  for (size_t slot = 0; slot < count; ++slot)
    placed[places[slot]] = sorted[slot] = rows[sorted[slot] & kSlotMask];
  const uint16_t* const kept = open_.keep([](size_t) { return true; });
  for (size_t slot = 0, n = open_.rows(); slot < n; ++slot) {
    rows[slot] = sorted[kept[slot]];
    places[slot] = places[kept[slot]];
  }
}

void BatchSorter::note_equal_rows(uint8_t* ties) const {
  const size_t* const places = places_;
  for (size_t slot = 0, n = open_.rows(); slot < n; ++slot) ties[places[slot]] = 1;
  for (const uint32_t start : open_.starts()) ties[places[start]] = 0;
}

}  // namespace jitsort::table
