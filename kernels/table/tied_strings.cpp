#include "kernels/table/tied_strings.hpp"

#include <numeric>
#include <utility>

#include "kernels/sort/shortcuts/scatter.hpp"

namespace jitsort::table {

TiedStrings::TiedStrings(size_t most_rows, ScratchCutter& scratch)
    : unfinished_(most_rows, scratch),
      texts_(scratch.cut<Text>(most_rows)),
      sources_(scratch.cut<uint16_t>(most_rows)),
      targets_(scratch.cut<uint16_t>(most_rows)),
      tags_(scratch.cut<uint64_t>(most_rows)),
      spare_texts_(scratch.cut<Text>(most_rows)),
      spare_sources_(scratch.cut<uint16_t>(most_rows)),
      short_strings_(scratch.cut<uint64_t>(most_rows)),
      sizes_(scratch.cut<size_t>(most_rows)),
      pivots_(scratch.cut<Pivot>(most_rows / 2)) {}

void TiedStrings::read(const Column& column, const Ties& ties, const uint64_t* rows,
                       const size_t* depths) {
  constexpr size_t kBytesAhead = 48;
  Text* const texts = texts_;
  size_t* const sizes = sizes_;
  const uint16_t* const range_of = ties.range_of();
  Rows::in(rows, ties.rows()).for_each_block([&](size_t start, Rows block) {
    read_texts(column, block, 0, texts + start, short_strings_ + start);
    for (size_t slot = start; slot < start + block.count; ++slot) {
      const Text text = texts[slot].after(depths != nullptr ? depths[range_of[slot]] : 0);
      sizes[slot] = std::exchange(texts[slot].left, text.left);
      __builtin_prefetch(text.end - text.left);
      __builtin_prefetch(text.end - text.after(kBytesAhead).left - 1);
    }
  });
}

void TiedStrings::sort(Direction direction, const Ties& ties, uint64_t* sorted,
                       const KernelSource& kernels) {
  unfinished_.assign(ties.starts(), ties.rows());
  std::iota(sources_, sources_ + ties.rows(), 0);
  std::iota(targets_, targets_ + ties.rows(), 0);
  uint8_t* const is_equal = ties.is_tied();
  const uint8_t* const is_tied = unfinished_.is_tied();
  while (unfinished_.rows() != 0) {
    const TextCode code(64 - kSlotBits, wants_pivots(), direction);
    encode(code);
    unfinished_.sort(tags_, kernels);
    const TiedStrings self = *this;
    for (size_t slot = 0; slot < self.unfinished_.rows(); ++slot) {
      const uint16_t source = self.sources_[self.tags_[slot] & kSlotMask];
      const uint8_t ties_back = is_tied[slot];
      const size_t target = self.targets_[slot];
      sorted[target] = source;
      is_equal[target] = ties_back;
    }
    keep_unfinished(code);
  }
}

bool TiedStrings::wants_pivots() const {
  PivotPoll poll;
  for (size_t sample = 0; sample < PivotPoll::kSamples; ++sample) {
    const size_t slot = sample_position(sample, unfinished_.rows()) / PivotPoll::kSamples;
    const size_t first = unfinished_.starts()[unfinished_.range_of()[slot]];
    poll.add(texts_[slot + (slot == first ? 1 : 0)], texts_[first]);
  }
  return poll.wants_pivot();
}

void TiedStrings::encode(TextCode code) const {
  const size_t rows = unfinished_.rows();
  Text* const texts = texts_;
  uint64_t* const tags = tags_;
  if (!code.has_pivot()) {
    for (size_t slot = 0; slot < rows; ++slot)
      tags[slot] = code.of(texts[slot]) << kSlotBits | slot;
    return;
  }
  Pivot* const pivots = pivots_;
  const Ties ties = unfinished_;
  const uint16_t* const sources = sources_;
  const size_t* const sizes = sizes_;
  for (size_t range = 0; range < ties.starts().size(); ++range) {
    const size_t middle = (ties.starts()[range] + ties.end_of(range)) / 2;
    pivots[range] = {texts[middle], sizes[sources[middle]] - texts[middle].left};
  }
  for (size_t start = 0; start < rows; start += kBlockRows) {
    const size_t count = std::min(kBlockRows, rows - start);
    code.encode_beside(pivots, ties.range_of() + start, {texts + start, count}, tags + start);
    for (size_t slot = start; slot < start + count; ++slot)
      tags[slot] = tags[slot] << kSlotBits | slot;
  }
}

void TiedStrings::keep_unfinished(TextCode code) {
  const uint16_t* const kept = unfinished_.keep(
      [code, tags = tags_](size_t slot) { return code.goes_on(tags[slot] >> kSlotBits); });
  const TiedStrings self = *this;
  for (size_t slot = 0; slot < self.unfinished_.rows(); ++slot) {
    const size_t from = self.tags_[kept[slot]] & kSlotMask;
    self.spare_texts_[slot] = {self.texts_[from].end, self.texts_[from].left - code.whole_bytes()};
    self.spare_sources_[slot] = self.sources_[from];
    self.targets_[slot] = self.targets_[kept[slot]];
  }
  std::swap(texts_, spare_texts_);
  std::swap(sources_, spare_sources_);
}

}  // namespace jitsort::table
