// One array on several threads.
#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "kernels/parallel/shared_partition.hpp"
#include "kernels/sort/counting.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"

namespace jitsort {
namespace {

// Returns false, with nothing done, where sort_by_counting would.
bool count_in_shares(uint16_t* keys, size_t n, OrdinalMap map, const Workers& workers,
                     size_t threads) {
  if (!is_worth_counting(keys, n)) return false;
  using Counts = KeyCounts<uint16_t>;
  constexpr size_t kFewestPerShare = 2 * Counts::kKeys;  // each has counters of its own to clear
  const size_t shares = std::min(threads, n / kFewestPerShare);
  const std::unique_ptr<Counts[]> counts(new (std::nothrow) Counts[shares]);
  if (counts == nullptr) return false;
  const auto start = [&](size_t i) { return share_start(i, shares, n); };
  workers.run(shares, threads, [&](size_t i) {
    counts[i].clear();
    counts[i].count(keys + start(i), start(i + 1) - start(i));
  });
  for (size_t i = 1; i < shares; ++i) counts[0].add(counts[i]);
  workers.run(shares, threads,
              [&](size_t i) { counts[0].write(keys, start(i), start(i + 1), map); });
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
    add(Piece::whole(n, layout_of(item).key_bytes), kNobody);
  }

  void run() {
    // Until each thread can have a piece, all work on the largest.
    for (size_t splits = 1; splits < std::min(threads_, kMostSharedPieces) && !pieces_.empty();
         ++splits) {
      if (!is_large(*largest())) break;
      for (const Piece& half : split(take(largest()), workers_)) add(half, kNobody);
    }
    if (!pieces_.empty()) workers_.run(threads_, threads_, [&](size_t worker) { work(worker); });
  }

 private:
  static constexpr size_t kMostSharedPieces = 8;  // each shared split starts the threads anew
  static constexpr size_t kPiecesPerThread = 32;  // so that all finish at about the same time
  static constexpr size_t kNobody = SIZE_MAX;

  struct Waiting : Piece {
    size_t split_by;
  };
  using Position = std::vector<Waiting>::iterator;

  [[nodiscard]] bool is_large(const Piece& piece) const {
    return piece.n > small_enough_ && piece.levels_left != 0;
  }

  void add(const Piece& piece, size_t worker) {
    if (!piece.is_done()) pieces_.push_back({piece, worker});
  }

  Position largest() { return std::ranges::max_element(pieces_, {}, &Piece::n); }

  // The last piece that a worker split off is still in its cache.
  Position next_for(size_t worker) {
    const auto own =
        std::ranges::find(pieces_.rbegin(), pieces_.rend(), worker, &Waiting::split_by);
    return own != pieces_.rend() ? std::prev(own.base()) : largest();
  }

  Piece take(Position position) {
    const Piece piece = *position;
    pieces_.erase(position);
    return piece;
  }

  // A worker waits only for one that is running, so an executor may run them one by one.
  void work(size_t worker) {
    std::unique_lock lock(mutex_);
    for (;;) {
      changed_.wait(lock, [&] { return !pieces_.empty() || splitting_ == 0; });
      if (pieces_.empty()) return;
      const Piece piece = take(next_for(worker));
      if (!is_large(piece) || pieces_.size() + 2 * (splitting_ + 1) > pieces_.capacity()) {
        lock.unlock();
        steps_.finish(data_, piece, kernel_);
        lock.lock();
        continue;
      }
      ++splitting_;
      lock.unlock();
      std::array<Piece, 2> halves = split(piece, Workers());
      lock.lock();
      --splitting_;
      if (halves[0].n < halves[1].n) std::swap(halves[0], halves[1]);
      for (const Piece& half : halves) add(half, worker);
      changed_.notify_all();
    }
  }

  [[nodiscard]] std::array<Piece, 2> split(const Piece& piece, const Workers& workers) const {
    const std::optional<uint64_t> limit = steps_.choose_limit(data_, piece, kernel_);
    if (!limit) return {};
    // Passed with cref, so that std::function cannot allocate, and fail, on a worker.
    const auto partition = [&](std::byte* items, size_t n) {
      return steps_.partition(items, n, *limit, kernel_);
    };
    return piece.split(*limit, partition_on_threads(data_ + piece.first * item_bytes_, piece.n,
                                                    item_bytes_, std::cref(partition), workers));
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
  std::vector<Waiting> pieces_;
  size_t splitting_ = 0;
};

}  // namespace

void sort_on_threads(void* data, size_t n, Item item, const Kernel& kernel,
                     const Workers& workers) {
  const size_t threads = workers.count_for(n * layout_of(item).bytes);
  // Arrays that are worth a second thread are all in the last slot, whose kernels partition.
  if (threads > 1) {
    if (introsort_steps(item).sort_if_presorted(data, n, threads, kernel)) return;
    if (layout_of(item).bytes == 2 &&
        count_in_shares(static_cast<uint16_t*>(data), n, kernel.ordinals, workers, threads))
      return;
    try {
      return ThreadedSort(data, n, item, kernel, workers).run();
    } catch (const std::bad_alloc&) {
      // No room for the list of pieces.
    }
  }
  kernel.sort(data, n);
}

}  // namespace jitsort
