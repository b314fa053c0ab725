// The row-select kernels in use. Readers take no lock; the writer holds the runtime's.
#pragma once

#include <array>
#include <atomic>

#include "kernels/drivers/kernel_source.hpp"

namespace jitsort {

class RowSelectors {
 public:
  // There are over half a million shapes, so this bounds their code. Further ones go row by row.
  static constexpr size_t kMost = 512;

  static constexpr uint32_t key_of(Problem problem, size_t n, Ranks ranks) {
    const size_t type =
        2 * static_cast<size_t>(problem.item) + static_cast<size_t>(problem.direction);
    return static_cast<uint32_t>(type << 24 | n << 16 | ranks.first << 8 | ranks.count);
  }

  [[nodiscard]] const Kernel* find(uint32_t key) const {
    return cells_[cell_of(key)].kernel_if(key);
  }

  // Whether looking for a kernel that `find` lacks can succeed.
  [[nodiscard]] bool is_open(uint32_t key) const {
    return has_vectors_.load(std::memory_order_relaxed) &&
           (size_.load(std::memory_order_relaxed) < kMost ||
            cells_[cell_of(key)].key.load(std::memory_order_relaxed) == key);
  }

  void add(uint32_t key, const Kernel& kernel) {
    Cell& cell = cells_[cell_of(key)];
    cell.kernel.store(&kernel, std::memory_order_release);
    if (cell.key.exchange(key, std::memory_order_release) == 0) ++size_;
  }

  // Shapes keep their cells, so that a reader never pairs one's key with another's kernel.
  void change_level(Isa level) {
    has_vectors_ = has_vectors(level);
    for (size_t i = 0; size_ != 0 && i < cells_.size(); ++i) cells_[i].kernel = nullptr;
  }

 private:
  struct Cell {
    std::atomic<uint32_t> key = 0;
    std::atomic<const Kernel*> kernel = nullptr;

    [[nodiscard]] const Kernel* kernel_if(uint32_t wanted) const {
      return key.load(std::memory_order_acquire) == wanted ? kernel.load(std::memory_order_acquire)
                                                           : nullptr;
    }
  };

  // The key's own cell, or the free one that it would take.
  [[nodiscard]] size_t cell_of(uint32_t key) const {
    for (size_t i = key * 0x9e3779b1 >> 16;; ++i) {
      const uint32_t found = cells_[i % cells_.size()].key.load(std::memory_order_relaxed);
      if (found == key || found == 0) return i % cells_.size();
    }
  }

  std::array<Cell, 2 * kMost> cells_{};
  std::atomic<size_t> size_ = 0;
  std::atomic<bool> has_vectors_ = true;
};

inline constinit RowSelectors row_selectors;

}  // namespace jitsort
