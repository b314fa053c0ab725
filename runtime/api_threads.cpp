// One array on several threads.
#include <memory>
#include <vector>

#include "kernels/drivers/counting.hpp"
#include "kernels/drivers/introsort.hpp"
#include "runtime/api_support.hpp"
#include "runtime/table_source.hpp"
#include "runtime/workers.hpp"

using namespace jitsort;

namespace {

// Returns false, with nothing done, where sort_by_counting would.
bool count_in_shares(uint16_t* keys, size_t n, KeyRank rank, const Workers& workers,
                     size_t threads) {
  if (!is_worth_counting(keys, n)) return false;
  const size_t shares = std::min(threads, n / (2 * kKeys16));
  const std::unique_ptr<KeyCounts[]> counts(new (std::nothrow) KeyCounts[shares]);
  if (counts == nullptr) return false;
  const auto start = [&](size_t i) { return share_start(i, shares, n); };
  workers.run(shares, threads, [&](size_t i) {
    counts[i].fill(0);
    count_keys(keys + start(i), start(i + 1) - start(i), counts[i]);
  });
  for (size_t i = 1; i < shares; ++i)
    std::ranges::transform(counts[0], counts[i], counts[0].begin(), std::plus{});
  workers.run(shares, threads,
              [&](size_t i) { write_counted_keys(keys, start(i), start(i + 1), counts[0], rank); });
  return true;
}

// Splits level by level until the pieces are small enough to share out evenly, and then sorts them,
// the largest first. Both lists have their capacity already, so nothing fails once items move.
void sort_in_pieces(void* data, const Kernel& kernel, Item item, const Workers& workers,
                    size_t threads, std::vector<Piece>& pieces, std::vector<Piece>& halves) {
  const IntrosortSteps steps = introsort_steps(item);
  if (steps.sort_if_monotonic(data, pieces[0].n, kernel)) return;
  if (layout_of(item).bytes == 2 &&
      count_in_shares(static_cast<uint16_t*>(data), pieces[0].n, kernel.rank, workers, threads))
    return;
  const size_t small_enough = pieces[0].n / (4 * threads);
  const auto is_large = [&](const Piece& piece) {
    return piece.n > small_enough && piece.levels_left != 0;
  };
  for (;;) {
    std::erase_if(pieces, [](const Piece& piece) { return piece.is_done(); });
    std::ranges::sort(pieces, std::greater{},
                      [&](const Piece& piece) { return std::pair(is_large(piece), piece.n); });
    const size_t splits = std::min<size_t>(std::ranges::count_if(pieces, is_large),
                                           pieces.capacity() - pieces.size());
    if (splits == 0) break;
    halves.resize(splits);
    workers.run(splits, threads, [&](size_t i) {
      const auto [left, right] = steps.split(data, pieces[i], kernel);
      pieces[i] = left;
      halves[i] = right;
    });
    pieces.insert(pieces.end(), halves.begin(), halves.end());
  }
  workers.run(pieces.size(), threads, [&](size_t i) { steps.finish(data, pieces[i], kernel); });
}

}  // namespace

jitsort_status jitsort_sort_threaded(void* data, size_t n, jitsort_type type, jitsort_flags flags,
                                     const jitsort_threads* threads) {
  return guarded([&] {
    TableSource source(checked_item(type), checked_direction(flags));
    const Workers workers(threads);
    check_array(data, n, source.item);
    if (n < 2) return;
    const ItemLayout& layout = layout_of(source.item);
    const Kernel& kernel = source.kernel_for(Operation::sort, n);
    size_t count = workers.count_for(n * layout.bytes);
    std::vector<Piece> pieces;
    std::vector<Piece> halves;
    try {
      pieces.reserve(count > 1 ? 16 * count : 0);
      halves.reserve(pieces.capacity());
    } catch (const std::bad_alloc&) {
      count = 1;
    }
    if (count == 1) {
      kernel.sort(data, n);
      return;
    }
    // Only the introsort families take sizes without a bound.
    pieces.push_back(Piece::whole(n, layout.key_bytes));
    sort_in_pieces(data, kernel, source.item, workers, count, pieces, halves);
  });
}
