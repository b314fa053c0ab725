// The items that may still be among the first k, with their indices.
#pragma once

#include "kernels/sort/sort.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/stable/ordering.hpp"
#include "kernels/top_k/request.hpp"

namespace jitsort {

void reverse_items(std::byte* items, size_t n, size_t item_bytes);

class Shortlist {
 public:
  // At most `batch` items come at once. With `in_place`, the list is the front of that array, which
  // is also where the items come from; it then has no indices, and is not mirrored.
  Shortlist(const TopKRequest& request, size_t batch, const KernelFinder& finder,
            ScratchCutter& scratch, std::byte* in_place);

  void clear() {
    count_ = 0;
    highest_index_ = 0;
    is_shuffled_ = is_full_ = false;
  }

  // Before each batch.
  void make_room() {
    if (count_ >= 2 * k_) prune();
  }

  // Takes the items at n >= 1 rising positions. Position 0 is at `origin`, and has `first_index`.
  template <class Position>
  void take(const std::byte* origin, uint64_t first_index, const Position* positions, size_t n) {
    const size_t bytes = layout_.stride;
    std::byte* const end = items_ + count_ * bytes;
    if (is_in_place_) {
      swap_to_end(const_cast<std::byte*>(origin), positions, n);
    } else if (reads_backwards_) {
      gather(end, n, bytes, [=](size_t i, size_t size) { return origin - positions[i] * size; });
    } else {
      gather_by_index(end, origin, positions, n, bytes);
    }
    if (indices_ != nullptr) {
      uint64_t* const indices = indices_ + count_;
      for (size_t i = 0; i < n; ++i) indices[i] = first_index + positions[i];
      note_indices(first_index + positions[0], first_index + positions[n - 1]);
    }
    count_ += n;
  }

  // Of another list, of any length.
  void take_all(const Shortlist& other);

  // Leaves the first k, in order.
  void prune();
  // Writes the first k, from rank `first` on. With indices, either output may be null. The list
  // must then be cleared before it is used again.
  void write(size_t first, void* out, Indices indices);

  [[nodiscard]] size_t size() const { return std::min(count_, k_); }

  // Whether a pruning has left k items. The last of them then stays where it is until the next.
  [[nodiscard]] bool is_full() const { return is_full_; }
  [[nodiscard]] const std::byte* last_item() const { return items_ + (k_ - 1) * layout_.stride; }
  [[nodiscard]] uint64_t last_index() const { return indices_[k_ - 1]; }

  // Sorts any items of the list's type.
  void sort(std::byte* items, size_t n) const { sort_items(layout_.type, items, n, source_); }
  [[nodiscard]] const KernelSource& source() const { return source_; }

 private:
  template <class Position>
  void swap_to_end(std::byte* origin, const Position* positions, size_t n) const;

  void note_indices(uint64_t lowest, uint64_t highest) {
    is_shuffled_ |= lowest < highest_index_;
    highest_index_ = std::max(highest_index_, highest);
  }

  void reverse();
  void sort_by_index();
  // Writes the places of the first k items to order_, and returns how many there are.
  size_t find_order();

  KeyLayout layout_;
  KernelSource source_;
  size_t k_;
  size_t batch_;
  bool is_mirrored_;
  bool reads_backwards_;
  bool is_in_place_;

  std::byte* items_;
  uint64_t* indices_ = nullptr;
  uint64_t* order_ = nullptr;
  std::byte* spare_ = nullptr;

  size_t count_ = 0;
  uint64_t highest_index_ = 0;
  bool is_shuffled_ = false;  // equal keys may not lie in the order of their indices
  bool is_full_ = false;
};

}  // namespace jitsort
