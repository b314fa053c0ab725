// Takes arrays through an argsort: short ones a group at a time, and the others singly.
#pragma once

#include "kernels/batch/arrays.hpp"
#include "kernels/stable/group_order.hpp"

namespace jitsort {

// Arrays that have been ordered together.
struct OrderedGroup : ArrayGroup {
  size_t first_array;
  size_t start;           // of its items in the data
  const uint32_t* order;  // positions in the group
  std::byte* spare;       // room for its largest items
};

class BatchOrderer {
 public:
  // `spare_item_bytes` sizes OrderedGroup::spare. `may_sort_by_key` is as for is_faster_together.
  BatchOrderer(const KeyLayout& layout, const void* keys, const Arrays& arrays,
               size_t spare_item_bytes, const KernelFinder& finder, bool may_sort_by_key = false)
      : layout_(layout),
        finder_(finder),
        keys_(static_cast<const std::byte*>(keys)),
        arrays_(arrays),
        may_sort_by_key_(may_sort_by_key),
        item_bytes_(std::max<size_t>(spare_item_bytes, 16)),
        capacity_(arrays.are_back_to_back() ? std::min({arrays.items(), ArrayGroup::kMostItems,
                                                        kGroupBytes / item_bytes_})
                                            : 0) {}

  // Calls together(group), or alone(orderer, keys, array), for all arrays. `item_bytes` is what
  // moves with each key, and `orderer_bytes` what an Orderer needs for the longest array.
  template <class Together, class Alone>
  void run(const Workers& workers, size_t item_bytes, size_t orderer_bytes, Together together,
           Alone alone) const {
    const size_t scratch_bytes =
        2 * padded_bytes(capacity_, 4) + std::max(orderer_bytes, capacity_ * item_bytes_);
    arrays_.share_out(workers, item_bytes, scratch_bytes,
                      [&](size_t first, size_t end, std::byte* scratch) {
                        run_share(first, end, scratch, together, alone);
                      });
  }

 private:
  static constexpr size_t kGroupBytes = size_t{256} << 10;  // stays in the second-level cache
  static constexpr size_t kFewestArrays = 4;

  template <class Together, class Alone>
  void run_share(size_t first, size_t end, std::byte* scratch, Together together,
                 Alone alone) const {
    auto* const bounds = reinterpret_cast<uint32_t*>(scratch);
    auto* const order = reinterpret_cast<uint32_t*>(scratch + padded_bytes(capacity_, 4));
    std::byte* const rest = scratch + 2 * padded_bytes(capacity_, 4);
    const Orderer orderer(layout_, finder_, rest);

    while (first < end) {
      const size_t start = arrays_[first].start;
      const OrderedGroup group{
          {bounds, fill(first, end, bounds), arrays_.are_rows()}, first, start, order, rest};
      const size_t next = first + std::max<size_t>(group.arrays, 1);
      if (group.arrays >= kFewestArrays && group.items() != 0 &&
          is_faster_together(layout_, group, may_sort_by_key_, finder_) &&
          argsort_group(layout_, keys_ + start * layout_.stride, group, order, rest, finder_)) {
        together(group);
      } else {
        for (size_t i = first; i < next; ++i)
          alone(orderer, keys_ + arrays_[i].start * layout_.stride, arrays_[i]);
      }
      first = next;
    }
  }

  // Returns how many arrays from `first` on make a group.
  size_t fill(size_t first, size_t end, uint32_t* bounds) const {
    size_t count = 0;
    for (size_t items = bounds[0] = 0; first + count < end && count < capacity_;) {
      const size_t n = arrays_[first + count].n;
      if (n > ArrayGroup::kLongestArray || (items += n) > capacity_) break;
      bounds[++count] = static_cast<uint32_t>(items);
    }
    return count;
  }

  const KeyLayout& layout_;
  const KernelFinder& finder_;
  const std::byte* keys_;
  const Arrays& arrays_;
  bool may_sort_by_key_;
  size_t item_bytes_;
  size_t capacity_;
};

}  // namespace jitsort
