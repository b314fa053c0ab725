// Which kernel serves which call. Readers take no lock, and the writer holds the runtime's. Kernels
// are never freed once published.
#pragma once

#include <array>
#include <atomic>

#include "kernels/catalog/catalog.hpp"

namespace jitsort {

class DispatchTable {
 public:
  // There are over half a million shapes of selection, so this bounds their code.
  static constexpr size_t kMostShapes = 512;

  // Null if nothing serves yet.
  [[nodiscard]] const Kernel* find(const Problem& problem, size_t n) const {
    if (!problem.operation->has_ranks) return cell_of(problem, n).load(std::memory_order_acquire);
    const uint64_t key = key_of(problem, n);
    const RankedCell& shape = ranked_[place_of(key)];
    return shape.key.load(std::memory_order_acquire) == key
               ? shape.cell.load(std::memory_order_acquire)
               : nullptr;
  }

  [[nodiscard]] bool has_room_for(const Problem& problem, size_t n) const {
    return !problem.operation->has_ranks || shape_count_ < kMostShapes ||
           ranked_[place_of(key_of(problem, n))].key == key_of(problem, n);
  }

  // There must be room. A null kernel empties the cell; a shape keeps its place even so, so that a
  // reader never pairs one's key with another's kernel.
  void set(const Problem& problem, size_t n, const Kernel* kernel) {
    if (!problem.operation->has_ranks)
      return cell_of(problem, n).store(kernel, std::memory_order_release);
    const uint64_t key = key_of(problem, n);
    RankedCell& shape = ranked_[place_of(key)];
    shape.cell = kernel;
    if (shape.key.exchange(key) == 0) ++shape_count_;
  }

  // This reads the whole table, so it is for when nobody knows which cells are full.
  void empty_all() {
    for (const Operation* operation : kOperations) {
      if (operation->has_ranks) continue;
      for (auto& cells : operation->served->cells) {
        for (Cell& one : cells) {
          if (one.load(std::memory_order_relaxed) != nullptr) one = nullptr;
        }
      }
    }
    for (RankedCell& shape : ranked_) shape.cell = nullptr;
  }

 private:
  using Cell = ServedKernels::Cell;

  static Cell& cell_of(const Problem& problem, size_t n) {
    return problem.operation->served->cell(problem.item, problem.direction, n);
  }

  // A problem with ranks, and a size. There are too many to index, so they are hashed.
  struct RankedCell {
    std::atomic<uint64_t> key = 0;
    Cell cell = nullptr;
  };

  static constexpr uint64_t key_of(const Problem& problem, size_t n) {
    return uint64_t{problem_index(problem)} << 48 | tabled_size(n) << 32 |
           problem.ranks.first << 16 | problem.ranks.count;
  }

  // The key's own place, or the free one that it would take.
  [[nodiscard]] size_t place_of(uint64_t key) const {
    for (size_t i = key * 0x9e3779b97f4a7c15 >> 48;; ++i) {
      const uint64_t found = ranked_[i % ranked_.size()].key.load(std::memory_order_relaxed);
      if (found == key || found == 0) return i % ranked_.size();
    }
  }

  std::array<RankedCell, 2 * kMostShapes> ranked_{};
  std::atomic<size_t> shape_count_ = 0;
};

extern DispatchTable dispatch_table;

}  // namespace jitsort
