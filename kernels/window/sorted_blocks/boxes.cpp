// A cell is in a box if both its row and its column are. So no window needs a bitmap of its own: it
// is the intersection of one for the current rows and one for its columns, and only the words that
// a search visits are worked out. Each window of the row keeps a cursor. When a row of cells leaves
// and another enters, vector comparisons tell how the count below each cursor changes.
#include "kernels/window/sorted_blocks/boxes.hpp"

#include <cstring>

#include "kernels/memory/load.hpp"
#include "kernels/window/sorted_blocks/rank_cursor.hpp"
#include "kernels/window/sorted_blocks/ranked_tile.hpp"
#include "kernels/window/tiling.hpp"

namespace jitsort {
namespace {

constexpr size_t kCursorLanes = 8;
using WordNumbers [[gnu::vector_size(2 * kCursorLanes)]] = int16_t;
using Changes [[gnu::vector_size(2 * kCursorLanes)]] = uint16_t;

constexpr size_t kMostInBoxTile = (size_t{INT16_MAX} + 1) * kRanksInWord;
constexpr size_t kMostInBox = kMostInBoxTile * 3 / 4;  // which leaves room for a tile
// Each output along x costs a bit for every cell of the tile.
constexpr size_t kMostAlongX = 128;

class BoxSlider {
 public:
  BoxSlider(const FilterJob& job, const Extents& most, ScratchCutter& cutter)
      : job_(job),
        tile_(job, most, cutter),
        word_numbers_(cutter.cut<int16_t>(tile_.capacity() + kCursorLanes)),
        in_rows_(cutter.cut<uint64_t>(words_for_ranks(tile_.capacity()))),
        in_columns_(cutter.cut<uint64_t>(words_for_ranks(tile_.capacity()) * most[kX])),
        cursor_words_(cutter.cut<int16_t>(most[kX] + kCursorLanes)),
        changes_(cutter.cut<int16_t>(most[kX] + kCursorLanes)),
        below_(cutter.cut<uint32_t>(most[kX])),
        found_(cutter.cut<uint32_t>(most[kX] * job.ranks.count)) {}

  // Goes to and fro along y, so that each step exchanges one face of the windows.
  void filter(const FilterBlock& block) {
    tile_.load(block);
    start();
    const size_t depth = job_.sides[kZ].size;
    const size_t height = job_.sides[kY].size;
    for (size_t z = 0, y = 0; z < tile_.outputs()[kZ]; ++z) {
      for (size_t i = 0; z != 0 && i < height; ++i)
        exchange(tile_.index_of(z - 1, y + i), tile_.index_of(z - 1 + depth, y + i));
      write_row(z, y);
      const bool is_forward = z % 2 == 0;
      for (size_t step = 1; step < tile_.outputs()[kY]; ++step) {
        const size_t leaving = is_forward ? y : y + height - 1;
        const size_t entering = is_forward ? y + height : y - 1;
        for (size_t i = 0; i < depth; ++i)
          exchange(tile_.index_of(z + i, leaving), tile_.index_of(z + i, entering));
        write_row(z, is_forward ? ++y : --y);
      }
    }
  }

 private:
  void start() {
    const auto [planes, rows, columns] = tile_.cells();
    words_ = words_for_ranks(volume_of(tile_.cells()));
    std::fill_n(in_rows_, words_, 0);
    for (size_t z = 0; z < planes; ++z) {
      for (size_t y = 0; y < rows; ++y) {
        const uint32_t* const ranks = tile_.ranks() + tile_.index_of(z, y);
        int16_t* const numbers = word_numbers_ + tile_.index_of(z, y);
        for (size_t x = 0; x < columns; ++x) numbers[x] = int16_t(ranks[x] / kRanksInWord);
        std::fill_n(numbers + columns, kCursorLanes, 0);
        if (z < job_.sides[kZ].size && y < job_.sides[kY].size) flip_row(tile_.index_of(z, y));
      }
    }
    const size_t width = job_.sides[kX].size;
    const size_t outputs = tile_.outputs()[kX];
    std::fill_n(in_columns_, words_, 0);
    for (size_t x = 0; x < width; ++x) flip_column(in_columns_, x);
    for (size_t x = 1; x < outputs; ++x) {
      uint64_t* const bitmap = in_columns_ + x * words_;
      std::copy_n(bitmap - words_, words_, bitmap);
      flip_column(bitmap, x - 1);
      flip_column(bitmap, x - 1 + width);
    }
    std::fill_n(cursor_words_, outputs + kCursorLanes, 0);
    std::fill_n(changes_, outputs + kCursorLanes, 0);
    std::fill_n(below_, outputs, 0);
  }

  void flip_row(size_t row) const {
    const uint32_t* const ranks = tile_.ranks() + row;
    uint64_t* const bitmap = in_rows_;
#pragma GCC unroll 4
    for (size_t x = 0, end = tile_.cells()[kX]; x < end; ++x) flip_rank(bitmap, ranks[x]);
  }

  void flip_column(uint64_t* bitmap, size_t x) const {
    const size_t step = tile_.index_of(0, 1);
    for (size_t z = 0; z < tile_.cells()[kZ]; ++z) {
      const uint32_t* const ranks = tile_.ranks() + tile_.index_of(z, 0, x);
#pragma GCC unroll 4
      for (size_t y = 0, end = tile_.cells()[kY]; y < end; ++y) flip_rank(bitmap, ranks[y * step]);
    }
  }

  void exchange(size_t leaving_row, size_t entering_row) const {
    flip_row(leaving_row);
    flip_row(entering_row);
    const size_t width = job_.sides[kX].size;
    for (size_t x = 0, end = tile_.outputs()[kX]; x < end; x += kCursorLanes) {
      const int16_t* const leaving = word_numbers_ + leaving_row + x;
      const int16_t* const entering = word_numbers_ + entering_row + x;
      const auto cursors = load_unaligned<WordNumbers>(cursor_words_ + x);
      // A comparison gives -1 where it holds.
      Changes lost{};
      Changes gained{};
#pragma GCC unroll 4
      for (size_t i = 0; i < width; ++i) {
        lost -= Changes(load_unaligned<WordNumbers>(leaving + i) < cursors);
        gained -= Changes(load_unaligned<WordNumbers>(entering + i) < cursors);
      }
      const Changes changes = load_unaligned<Changes>(changes_ + x) + gained - lost;
      std::memcpy(changes_ + x, &changes, sizeof changes);
    }
  }

  void write_row(size_t z, size_t y) const {
    const size_t outputs = tile_.outputs()[kX];
    job_.ranks.count == 1 ? seek_row<false>() : seek_row<true>();
    std::fill_n(changes_, outputs, 0);
    for (size_t i = 0; i < job_.ranks.count; ++i)
      tile_.write({z, y, 0}, kX, i, found_ + i * outputs, outputs);
  }

  template <bool kHasMoreRanks>
  [[gnu::noinline]] void seek_row() const {
    const Ranks wanted = job_.ranks;
    const uint64_t* const in_rows = in_rows_;
    const uint64_t* in_columns = in_columns_;
    for (size_t x = 0, end = tile_.outputs()[kX]; x < end; ++x, in_columns += words_) {
      const auto word_at = [&](size_t word) { return in_rows[word] & in_columns[word]; };
      RankCursor cursor{size_t(cursor_words_[x]), below_[x] + uint32_t(changes_[x])};
      for (size_t i = 0; i < (kHasMoreRanks ? wanted.count : 1); ++i)
        found_[i * end + x] = cursor.seek(wanted.first + i, word_at);
      cursor_words_[x] = int16_t(cursor.word);
      below_[x] = cursor.below;
    }
  }

  const FilterJob& job_;
  RankedTile tile_;
  size_t words_ = 0;       // in each bitmap
  int16_t* word_numbers_;  // of each cell's rank
  uint64_t* in_rows_;
  // The rest have an entry for each output along x.
  uint64_t* in_columns_;
  int16_t* cursor_words_;
  int16_t* changes_;  // to below_, since the last search
  uint32_t* below_;
  uint32_t* found_;
};

}  // namespace

bool can_slide_boxes(const FilterJob& job) {
  // The most cells that one step exchanges.
  const auto& [planes, rows, columns] = job.sides;
  const size_t face = columns.size * (planes.size == 1 ? 1 : std::max(planes.size, rows.size));
  return job.window.footprint.empty() && face <= INT16_MAX &&
         volume_of(job.window.size) <= kMostInBox;
}

void slide_boxes(const FilterJob& job) {
  const Extents most = choose_tile(job, kMostInBoxTile, kMostAlongX);
  ScratchCutter counter;
  const BoxSlider sized(job, most, counter);
  job.for_each_block({counter.used(), most}, [&](const FilterBlock& block, std::byte* scratch) {
    ScratchCutter cutter(scratch);
    BoxSlider slider(job, most, cutter);
    for_each_tile(job, block, most, [&](const FilterBlock& tile) { slider.filter(tile); });
  });
}

}  // namespace jitsort
