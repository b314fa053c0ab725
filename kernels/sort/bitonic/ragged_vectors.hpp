#pragma once

#include <vector>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"
#include "kernels/model/spec.hpp"

namespace jitsort {

// The vectors that the items do not fill at every size. Such a vector is loaded no further than the
// array's end, and the items that it then repeats become padding. It is stored at the same place,
// rotated, before the vectors in front of it overwrite that padding.
class RaggedVectors {
 public:
  RaggedVectors(ItemOps& item_ops, SizeRange sizes)
      : item_ops_(item_ops), lanes_(static_cast<int>(item_ops.lanes())), sizes_(sizes) {}

  [[nodiscard]] unsigned first() const { return sizes_.min / lanes_; }
  [[nodiscard]] unsigned end() const { return (sizes_.max - 1) / lanes_ + 1; }

  // Of an exact size.
  [[nodiscard]] LaneMask repeated_lanes() const {
    return (1U << (end() * lanes_ - sizes_.max)) - 1;
  }

  std::vector<ItemVector> load_all() {
    item_ops_.program.note("load");
    std::vector<ItemVector> loaded;
    for (unsigned r = 0; r < end(); ++r) {
      loaded.push_back(r < first()         ? item_ops_.load(whole_vector(r))
                       : sizes_.is_exact() ? item_ops_.load(exact_address(), repeated_lanes())
                                           : item_ops_.load(address_before(lane_count_of(r))));
    }
    return loaded;
  }

  void pad(std::vector<ItemVector>& loaded) {
    for (unsigned r = first(); r < end(); ++r) {
      loaded[r] = sizes_.is_exact() ? item_ops_.pad(loaded[r], repeated_lanes())
                                    : item_ops_.pad_before(loaded[r], lane_count_of(r));
    }
  }

  void store_all(const std::vector<ItemVector>& sorted) {
    item_ops_.program.note("store");
    for (unsigned r = end(); r-- > first();) store(r, sorted[r]);
    for (unsigned r = 0; r < first(); ++r) item_ops_.store(sorted[r], whole_vector(r));
  }

 private:
  [[nodiscard]] Address whole_vector(unsigned r) const {
    return item_ops_.item_at(static_cast<int>(r) * lanes_);
  }

  void store(unsigned r, ItemVector vector) {
    if (sizes_.is_exact()) {
      const Pattern rotation =
          item_ops_.pattern([&](unsigned lane) { return (lane + sizes_.max) % lanes_; });
      return item_ops_.store(item_ops_.permute(vector, {}, rotation), exact_address());
    }
    const LaneCount lane_count = lane_count_of(r);
    item_ops_.store(item_ops_.rotate(vector, lane_count), address_before(lane_count));
  }

  [[nodiscard]] Address exact_address() const {
    return item_ops_.item_at(int(sizes_.max) - lanes_);
  }

  Address address_before(const LaneCount& lane_count) {
    const int offset = item_ops_.item_at(-lanes_).offset;
    if (item_ops_.item_bytes() <= 8) return {kDataReg, lane_count.count, offset};
    constexpr Reg kEndReg = kFirstFreeReg + 1;
    set_address(item_ops_.program, kEndReg, kDataReg, lane_count.count, item_ops_.item_bytes());
    return {kEndReg, kNoReg, offset};
  }

  // Counts the items up to the end of vector r.
  LaneCount lane_count_of(unsigned r) {
    LaneCount lane_count{kCountReg, r * lanes_, end() - first() - 1};
    if (r + 1 == end()) return lane_count;
    lane_count.count = kFirstFreeReg;
    item_ops_.program.step(
        {.op = Op::constant, .dst = lane_count.count, .value = (r + 1) * lanes_});
    item_ops_.program.step({.op = Op::compare, .a = kCountReg, .b = lane_count.count});
    item_ops_.program.step({Op::select, lane_count.count, kCountReg, lane_count.count});
    return lane_count;
  }

  ItemOps& item_ops_;
  int lanes_;
  SizeRange sizes_;
};

}  // namespace jitsort
