// Operations on a vector of items: one item a lane, in one register of key words and, for 16-byte
// items, one of payload words.
#pragma once

#include <utility>

#include "kernels/codegen/vector_ops.hpp"
#include "kernels/model/key_order.hpp"

namespace jitsort {

struct ItemVector {
  Value key = kNoValue;
  Value payload = kNoValue;
};

// Scratch memory holds canonical key words, and payload words this far behind them.
inline constexpr int32_t kPayloadPlaneOffset = 8192 + 512;

class ItemOps {
 public:
  ItemOps(VectorOps& vector_ops, Item item, WordCodec codec);

  [[nodiscard]] unsigned lanes() const { return program.lanes(); }
  [[nodiscard]] bool carries_payload() const { return has_payload_; }
  [[nodiscard]] unsigned item_bytes() const { return item_bytes_; }
  [[nodiscard]] bool compares_as_float() const { return codec_.compares_as_float; }

  // Gives plain keys payload words, which lie as far from this register as they do from `data`.
  void carry_payload_at(Reg base) {
    has_payload_ = true;
    payload_base_ = base;
  }

  // From now on, each key and each value of the array gets a load of its own.
  void load_item_by_item() { loads_by_item_ = true; }

  // From now on, comparators get their results by exclusive-or where they can. That spares the
  // ports on which Intel's CPUs run blends and 512-bit min and max, but takes a step longer.
  void exchange_by_xor() { exchanges_by_xor_ = true; }

  // For a schedule that decodes every word that it encodes, before it does either. Signed keys may
  // then be compared as unsigned ones, where that is faster.
  void choose_own_encoding();

  template <class SourceOf>
  [[nodiscard]] Pattern pattern(SourceOf source_of) const {
    return Pattern::make(lanes(), program.lane_bytes, source_of);
  }

  // Where item `index` of the array is.
  [[nodiscard]] Address item_at(int index) const;

  Value encode(Value word);
  Value decode(Value word);

  // Items in memory <-> an encoded vector. Its two halves may lie apart, or overlap. The lanes in
  // `unused` may get any of its items, or zeros.
  ItemVector load(Address first, LaneMask unused = 0) {
    return load(first, second_half_of(first), unused);
  }
  ItemVector load(Address first_half, Address second_half, LaneMask unused = 0);
  void store(ItemVector vector, Address first) { store(vector, first, second_half_of(first)); }
  void store(ItemVector vector, Address first_half, Address second_half);

  // Encoded words that depend on the keys alone.
  Value load_keys(Address first);
  // For plain keys and a canonical codec: both zeros get one word, and so do all NaNs.
  Value load_stable_keys(Address first);
  // As load_keys, of a vector as it lies in memory: each lane gets the key of its item.
  Value key_in_each_lane(Value items);

  // The word at this offset in the context, in every lane.
  Value broadcast_field(size_t offset);

  // Leaves the combination of all lanes in each.
  template <class Combine>
  Value reduce(Value words, Combine combine) {
    for (unsigned distance = lanes() / 2; distance != 0; distance /= 2) {
      words = combine(words, ops.permute(words, kNoValue,
                                         pattern([&](unsigned lane) { return lane ^ distance; })));
    }
    return words;
  }

  ItemVector load_scratch(Address keys);
  void store_scratch(ItemVector vector, Address keys);

  // Padding sorts last. Its payload is arbitrary.
  ItemVector padding();
  ItemVector pad(ItemVector vector, LaneMask lanes);
  // Pads all but the last `lane_count` lanes.
  ItemVector pad_before(ItemVector vector, const LaneCount& lane_count);

  ItemVector rotate(ItemVector vector, const LaneCount& lane_count);
  // Masks that are set if any of the vectors has a key that ties with padding, or a float that the
  // floating-point instructions would mishandle: a NaN, -0.0 or, as they may be flushed, a
  // subnormal.
  Value find_last_keys(std::span<const ItemVector> vectors);
  Value find_special_floats(std::span<const ItemVector> vectors);

  // The same if any key of these sorted vectors, padding apart, equals the next.
  Value find_ties(std::span<const ItemVector> vectors);

  ItemVector permute(ItemVector a, ItemVector b, const Pattern& pattern);

  Value sorts_after(Value a, Value b);
  std::pair<Value, Value> exchange_keys(Value a, Value b);

  // Lane by lane, the item that sorts first and the other. Lanes outside `active` stay as they are.
  // Equal keys do not swap, so `a_is_padding` lists the lanes that must swap even then.
  std::pair<ItemVector, ItemVector> exchange(ItemVector a, ItemVector b, LaneMask active,
                                             LaneMask a_is_padding = 0);

  // Compares each lane with its partner; the lanes in `high` keep the item that sorts last.
  ItemVector exchange_within(ItemVector vector, const Pattern& partners, LaneMask high,
                             LaneMask low_is_padding = 0);

  VectorOps& ops;
  VectorProgram& program;

 private:
  [[nodiscard]] Address second_half_of(Address first) const;
  [[nodiscard]] Extreme first() const {
    return {codec_.descending, codec_.is_signed, codec_.compares_as_float};
  }
  [[nodiscard]] Extreme last() const {
    return {!codec_.descending, codec_.is_signed, codec_.compares_as_float};
  }
  [[nodiscard]] bool has_min_max() const { return codec_.compares_as_float || ops.has_min_max(); }

  [[nodiscard]] unsigned key_bytes() const { return codec_.swap_halves ? 4 : codec_.bytes; }
  // A 32-bit key fills both halves of its word, so that the value does not count.
  [[nodiscard]] unsigned key_half(unsigned half) const { return codec_.swap_halves ? 0 : half % 2; }
  Value greater_unsigned(Value a, Value b);
  Value swap_halves(Value word);

  // For callers that use both results, which may then share work.
  std::pair<Value, Value> swap_where(Value mask, Value a, Value b);
  std::pair<Value, Value> order_words(Value a, Value b);

  Value encode_key(Value word);

  // One field of each item, a load for each. Where fields are half as wide as lanes, the one at
  // `offset` fills a lane's upper half and the one at `low_offset` the other.
  Value load_fields(std::array<Address, 2> halves, LaneMask unused, unsigned bytes, int offset,
                    int low_offset = 0);

  WordCodec codec_;
  uint64_t nans_per_sign_;
  bool has_payload_;
  int item_bytes_;
  Reg payload_base_ = kNoReg;
  bool loads_by_item_ = false;
  bool exchanges_by_xor_ = false;
};

}  // namespace jitsort
