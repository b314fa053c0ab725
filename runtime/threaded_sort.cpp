#include "runtime/threaded_sort.hpp"

#include <condition_variable>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "kernels/drivers/counting.hpp"
#include "kernels/drivers/introsort.hpp"

namespace jitsort {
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

class ThreadedSort {
 public:
  ThreadedSort(void* data, size_t n, Item item, const Kernel& kernel, const Workers& workers)
      : data_(static_cast<std::byte*>(data)),
        item_bytes_(layout_of(item).bytes),
        kernel_(kernel),
        steps_(introsort_steps(item)),
        workers_(workers),
        threads_(workers.count_for(n * item_bytes_)),
        small_enough_(n / (kPiecesPerThread * threads_)) {
    // All the room now, so that nothing fails once items move.
    pieces_.reserve(kPiecesPerThread * threads_);
    add(Piece::whole(n, layout_of(item).key_bytes));
  }

  void run() {
    // Until each thread can have a piece, all work on the largest.
    for (size_t splits = 1;
         splits < std::min<size_t>(threads_, 8) && !pieces_.empty() && is_large(pieces_.front());
         ++splits) {
      const Piece largest = take_largest();
      for (const Piece& half : split(largest, workers_.count_for(largest.n * item_bytes_)))
        add(half);
    }
    if (!pieces_.empty()) workers_.run(threads_, threads_, [&](size_t) { work(); });
  }

 private:
  static constexpr size_t kPiecesPerThread = 32;

  [[nodiscard]] bool is_large(const Piece& piece) const {
    return piece.n > small_enough_ && piece.levels_left != 0;
  }

  void add(const Piece& piece) {
    if (piece.is_done()) return;
    pieces_.push_back(piece);
    std::ranges::push_heap(pieces_, {}, &Piece::n);
  }

  Piece take_largest() {
    std::ranges::pop_heap(pieces_, {}, &Piece::n);
    const Piece largest = pieces_.back();
    pieces_.pop_back();
    return largest;
  }

  // A worker waits only for one that is running, so an executor may run them one by one.
  void work() {
    std::unique_lock lock(mutex_);
    for (;;) {
      changed_.wait(lock, [&] { return !pieces_.empty() || splitting_ == 0; });
      if (pieces_.empty()) return;
      const Piece piece = take_largest();
      if (!is_large(piece) || pieces_.size() + 2 * (splitting_ + 1) > pieces_.capacity()) {
        lock.unlock();
        steps_.finish(data_, piece, kernel_);
        lock.lock();
        continue;
      }
      ++splitting_;
      lock.unlock();
      const std::array<Piece, 2> halves = split(piece, 1);
      lock.lock();
      --splitting_;
      for (const Piece& half : halves) add(half);
      changed_.notify_all();
    }
  }

  [[nodiscard]] std::array<Piece, 2> split(const Piece& piece, size_t threads) const {
    const std::optional<uint64_t> limit = steps_.choose_limit(data_, piece, kernel_);
    if (!limit) return {};
    std::byte* const items = data_ + piece.first * item_bytes_;
    return piece.split(*limit, threads == 1 ? steps_.partition(items, piece.n, *limit, kernel_)
                                            : partition_in_shares(items, piece.n, *limit, threads));
  }

  // Each thread partitions a share. Then the right items that lie before the final boundary trade
  // places with the left items behind it, again in shares.
  size_t partition_in_shares(std::byte* items, size_t n, uint64_t limit, size_t threads) const {
    constexpr size_t kMostShares = 64;
    const size_t shares = std::min(threads, kMostShares);

    const auto start = [&](size_t i) { return share_start(i, shares, n); };
    std::array<size_t, kMostShares> middles{};
    workers_.run(shares, shares, [&](size_t i) {
      middles[i] = start(i) + steps_.partition(items + start(i) * item_bytes_,
                                               start(i + 1) - start(i), limit, kernel_);
    });
    size_t left = 0;
    for (size_t i = 0; i < shares; ++i) left += middles[i] - start(i);

    struct Trade {
      size_t early;
      size_t late;
      size_t count;
    };
    std::array<Trade, 2 * kMostShares> trades{};
    size_t trade_count = 0;
    for (size_t i = 0, j = shares - 1, early = middles[i], late = middles[j];
         early < left && late > left;) {
      const size_t count =
          std::min(std::min(start(i + 1), left) - early, late - std::max(start(j), left));
      late -= count;
      trades[trade_count++] = {early, late, count};
      early += count;
      if (early == start(i + 1) && ++i < shares) early = middles[i];
      if (late == start(j) && j != 0) late = middles[--j];
    }
    workers_.run(shares, shares, [&](size_t i) {
      for (const auto [early, late, count] : std::span(trades).first(trade_count)) {
        const size_t first = share_start(i, shares, count);
        std::swap_ranges(items + (early + first) * item_bytes_,
                         items + (early + share_start(i + 1, shares, count)) * item_bytes_,
                         items + (late + first) * item_bytes_);
      }
    });
    return left;
  }

  std::byte* data_;
  size_t item_bytes_;
  const Kernel& kernel_;
  IntrosortSteps steps_;
  const Workers& workers_;
  size_t threads_;
  size_t small_enough_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Piece> pieces_;  // a heap, the largest first
  size_t splitting_ = 0;
};

}  // namespace

void sort_on_threads(void* data, size_t n, Item item, const Kernel& introsort,
                     const Workers& workers) {
  const size_t threads = workers.count_for(n * layout_of(item).bytes);
  if (threads > 1) {
    if (introsort_steps(item).sort_if_monotonic(data, n, introsort)) return;
    if (layout_of(item).bytes == 2 &&
        count_in_shares(static_cast<uint16_t*>(data), n, introsort.rank, workers, threads))
      return;
    try {
      return ThreadedSort(data, n, item, introsort, workers).run();
    } catch (const std::bad_alloc&) {
      // No room for the list of pieces.
    }
  }
  introsort.sort(data, n);
}

}  // namespace jitsort
