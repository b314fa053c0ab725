// The kernels in use that are chosen by rule. Readers take no lock; the writer holds the runtime's.
#pragma once

#include <array>
#include <atomic>
#include <optional>

#include "runtime/dispatch_table.hpp"

namespace jitsort {

class RuleKernels {
 public:
  // There are over half a million shapes of selection, so this bounds their code. Further ones go
  // row by row.
  static constexpr size_t kMostSelections = 512;

  // n is at most 255.
  static constexpr uint32_t key_of(Problem problem, size_t n, Ranks ranks) {
    const size_t type = problem_index({problem.item, problem.direction});
    return static_cast<uint32_t>(type << 24 | n << 16 | ranks.first << 8 | ranks.count);
  }

  // Nothing if the runtime has yet to be asked; null if the answer is that there is no kernel.
  [[nodiscard]] std::optional<const Kernel*> find(uint32_t key) const {
    const Cell& cell = cells_[cell_of(key)];
    if (cell.key.load(std::memory_order_acquire) != key) {
      return is_selection(key) && selections_ >= kMostSelections
                 ? std::optional<const Kernel*>(nullptr)
                 : std::nullopt;
    }
    const Kernel* const kernel = cell.kernel.load(std::memory_order_acquire);
    return kernel == &kUnknown ? std::nullopt : std::optional(kernel);
  }

  void set(uint32_t key, const Kernel* kernel) {
    Cell& cell = cells_[cell_of(key)];
    cell.kernel = kernel;
    if (cell.key.exchange(key) == 0 && is_selection(key)) ++selections_;
    is_empty_ = false;
  }

  // Shapes keep their cells, so that a reader never pairs one's key with another's kernel.
  void forget() {
    for (size_t i = 0; !is_empty_ && i < cells_.size(); ++i) cells_[i].kernel = &kUnknown;
  }

 private:
  struct Cell {
    std::atomic<uint32_t> key = 0;
    std::atomic<const Kernel*> kernel = nullptr;
  };

  static constexpr Kernel kUnknown{};

  static constexpr bool is_selection(uint32_t key) { return key % 256 != 0; }

  // The key's own cell, or the free one that it would take.
  [[nodiscard]] size_t cell_of(uint32_t key) const {
    for (size_t i = key * 0x9e3779b1 >> 16;; ++i) {
      const uint32_t found = cells_[i % cells_.size()].key.load(std::memory_order_relaxed);
      if (found == key || found == 0) return i % cells_.size();
    }
  }

  // Half of them stay free: by-key has 12 problems of fewer than 128 sizes.
  std::array<Cell, 4096> cells_{};
  std::atomic<size_t> selections_ = 0;
  bool is_empty_ = true;
};

inline constinit RuleKernels rule_kernels;

}  // namespace jitsort
