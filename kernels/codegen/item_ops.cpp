#include "kernels/codegen/item_ops.hpp"

#include <tuple>

namespace jitsort {

ItemOps::ItemOps(VectorOps& vector_ops, Item item, WordCodec codec)
    : ops(vector_ops),
      program(vector_ops.program),
      codec_(vector_ops.has_min_max() || vector_ops.has_unsigned_greater() ? codec
                                                                           : codec.as_signed()),
      nans_per_sign_(nans_per_sign(layout_of(item))),
      has_payload_(has_payload(item)),
      item_bytes_(layout_of(item).bytes) {}

void ItemOps::choose_own_encoding() {
  if (!codec_.is_signed || has_min_max() || has_payload_) return;
  // The allocator drops the instruction that this question may leave.
  if (!ops.excess(program.broadcast(0), program.broadcast(0))) return;
  codec_.flip ^= sign_bit(codec_.bytes);
  codec_.is_signed = false;
}

Address ItemOps::item_at(int index) const { return {kDataReg, kNoReg, index * item_bytes_}; }

Address ItemOps::second_half_of(Address first) const { return first + lanes() / 2 * item_bytes_; }

Value ItemOps::swap_halves(Value word) {
  return ops.permute(word, kNoValue,
                     Pattern::make(2 * lanes(), 4, [](unsigned half) { return half ^ 1; }));
}

Value ItemOps::encode(Value word) {
  return encode_key(codec_.swap_halves ? swap_halves(word) : word);
}

Value ItemOps::encode_key(Value word) {
  if (codec_.flip_negative) word = ops.add(ops.flip_negative(word), program.broadcast(codec_.bias));
  return codec_.flip == 0 ? word : ops.bit_xor(word, program.broadcast(codec_.flip));
}

Value ItemOps::decode(Value word) {
  if (codec_.flip != 0) word = ops.bit_xor(word, program.broadcast(codec_.flip));
  if (codec_.flip_negative) {
    word = ops.flip_negative(ops.add(word, program.broadcast(-codec_.bias)));
  }
  return codec_.swap_halves ? swap_halves(word) : word;
}

Value ItemOps::load_fields(std::array<Address, 2> halves, LaneMask unused, unsigned bytes,
                           int offset, int low_offset) {
  const unsigned half = lanes() / 2;
  const unsigned per_lane = program.lane_bytes / bytes;
  std::vector<std::optional<Address>> addresses(size_t{lanes()} * per_lane);
  for (unsigned i = 0; i < addresses.size(); ++i) {
    const unsigned lane = i / per_lane;
    if ((unused >> lane & 1) != 0) continue;
    const int field = i % per_lane + 1 == per_lane ? offset : low_offset;
    addresses[i] = halves[lane / half] + (static_cast<int>(lane % half) * item_bytes_ + field);
  }
  return ops.load_lanes(addresses, bytes);
}

ItemVector ItemOps::load(Address first_half, Address second_half, LaneMask unused) {
  if (loads_by_item_) {
    const std::array halves{first_half, second_half};
    const Value keys = encode_key(load_fields(halves, unused, key_bytes(), 0, 4));
    return {keys, has_payload_ ? load_fields(halves, unused, 8, 8) : kNoValue};
  }
  const unsigned bytes = program.vector_bytes;
  if (payload_base_ != kNoReg) {
    const Value keys = encode(program.load(first_half, bytes));
    first_half.base = payload_base_;
    return {keys, program.load(first_half, bytes)};
  }
  if (!has_payload_ && second_half.offset == second_half_of(first_half).offset) {
    return {encode(program.load(first_half, bytes))};
  }
  const Value a = program.load(first_half, has_payload_ ? bytes : bytes / 2);
  const Value b = program.load(second_half, has_payload_ ? bytes : bytes / 2);
  const unsigned half = lanes() / 2;
  if (!has_payload_) {
    return {encode(ops.permute(
        a, b, pattern([&](unsigned lane) { return lane < half ? lane : lane + half; })))};
  }
  const Value keys = ops.permute(a, b, pattern([](unsigned lane) { return 2 * lane; }));
  return {encode(keys), ops.permute(a, b, pattern([](unsigned lane) { return 2 * lane + 1; }))};
}

void ItemOps::store(ItemVector vector, Address first_half, Address second_half) {
  const unsigned bytes = program.vector_bytes;
  const unsigned half = lanes() / 2;
  const Value keys = decode(vector.key);
  if (payload_base_ != kNoReg) {
    program.store(keys, first_half, bytes);
    first_half.base = payload_base_;
    program.store(vector.payload, first_half, bytes);
  } else if (has_payload_) {
    for (const unsigned first : {0U, half}) {
      const Pattern zip =
          pattern([&](unsigned lane) { return first + lane / 2 + lane % 2 * lanes(); });
      program.store(ops.permute(keys, vector.payload, zip), first == 0 ? first_half : second_half,
                    bytes);
    }
  } else if (second_half.offset == second_half_of(first_half).offset) {
    program.store(keys, first_half, bytes);
  } else {
    const Pattern upper = pattern([&](unsigned lane) { return lane ^ half; });
    program.store(keys, first_half, bytes / 2);
    program.store(ops.permute(keys, kNoValue, upper), second_half, bytes / 2);
  }
}

Value ItemOps::load_keys(Address first) {
  if (loads_by_item_)
    return encode_key(load_fields({first, second_half_of(first)}, 0, key_bytes(), 0));
  const Value a = program.load(first, program.vector_bytes);
  if (!has_payload_) return key_in_each_lane(a);
  const Pattern keys =
      Pattern::make(2 * lanes(), 4, [&](unsigned half) { return half / 2 * 4 + key_half(half); });
  return encode_key(
      ops.permute(a, program.load(first + program.vector_bytes, program.vector_bytes), keys));
}

Value ItemOps::load_stable_keys(Address first) {
  const Value keys = program.load(first, program.vector_bytes);
  if (!codec_.flip_negative) return encode_key(keys);
  const Value is_negative_zero = ops.equal(keys, program.broadcast(sign_bit(codec_.bytes)));
  const Value words = encode_key(ops.select(is_negative_zero, program.broadcast(0), keys));
  return exchange_keys(words, program.broadcast(codec_.last_word() - 2 * nans_per_sign_ + 1)).first;
}

Value ItemOps::key_in_each_lane(Value items) {
  if (!has_payload_ && !codec_.swap_halves) return encode_key(items);
  const unsigned per_item = item_bytes_ / 4;
  const Pattern keys = Pattern::make(
      2 * lanes(), 4, [&](unsigned half) { return half / per_item * per_item + key_half(half); });
  return encode_key(ops.permute(items, kNoValue, keys));
}

Value ItemOps::broadcast_field(size_t offset) {
  const Value word = program.load(Address{kContextReg} + int64_t(offset), 8);
  return ops.permute(word, kNoValue, pattern([](unsigned) { return 0; }));
}

ItemVector ItemOps::load_scratch(Address keys) {
  ItemVector vector{program.load(keys, program.vector_bytes)};
  keys.offset += kPayloadPlaneOffset;
  if (has_payload_) vector.payload = program.load(keys, program.vector_bytes);
  return vector;
}

void ItemOps::store_scratch(ItemVector vector, Address keys) {
  program.store(vector.key, keys, program.vector_bytes);
  keys.offset += kPayloadPlaneOffset;
  if (has_payload_) program.store(vector.payload, keys, program.vector_bytes);
}

ItemVector ItemOps::padding() {
  const Value last_word = program.broadcast(codec_.last_word());
  return {last_word, has_payload_ ? last_word : kNoValue};
}

ItemVector ItemOps::pad(ItemVector vector, LaneMask padded) {
  const Value floor = program.constant_of(lanes(), codec_.bytes, [&](unsigned lane) {
    return (padded >> lane & 1) != 0 ? codec_.last_word() : codec_.first_word();
  });
  vector.key =
      has_min_max() ? ops.extreme(last(), vector.key, floor) : ops.blend(padded, floor, vector.key);
  return vector;
}

ItemVector ItemOps::pad_before(ItemVector vector, const LaneCount& lane_count) {
  const Value floor = ops.load_from_lane(lane_count, codec_.bytes, [&](unsigned lane) {
    return lane < lanes() ? codec_.last_word() : codec_.first_word();
  });
  return {exchange_keys(vector.key, floor).second, vector.payload};
}

ItemVector ItemOps::rotate(ItemVector vector, const LaneCount& lane_count) {
  const Value key = ops.rotate(vector.key, lane_count);
  return {key, has_payload_ ? ops.rotate(vector.payload, lane_count) : kNoValue};
}

Value ItemOps::find_last_keys(std::span<const ItemVector> vectors) {
  Value last_keys = vectors[0].key;
  for (const ItemVector& vector : vectors.subspan(1))
    last_keys = exchange_keys(last_keys, vector.key).second;
  return ops.equal(last_keys, padding().key);
}

Value ItemOps::find_ties(std::span<const ItemVector> vectors) {
  const Pattern next_lane = pattern([](unsigned lane) { return lane + 1; });
  Value ties = kNoValue;
  for (size_t r = 0; r < vectors.size(); ++r) {
    const Value keys = vectors[r].key;
    const Value next = ops.permute(keys, vectors[(r + 1) % vectors.size()].key, next_lane);
    const Value rival =
        ops.select(ops.equal(keys, padding().key), program.broadcast(codec_.first_word()), next);
    const Value more = ops.equal(keys, rival);
    ties = r == 0 ? more : ops.either(ties, more);
  }
  return ties;
}

// Twice the distance below infinity drops the sign, and is large only for the special floats. Its
// top 32 bits tell, and every instruction set has a maximum for those.
Value ItemOps::find_special_floats(std::span<const ItemVector> vectors) {
  const unsigned bytes = codec_.bytes;
  const Value zero = program.broadcast(0);
  const Value infinity = program.broadcast(infinity_bits(bytes));
  const Extreme larger{.is_max = true, .is_signed = false, .lane_bytes = 4};
  Value largest = kNoValue;
  for (const ItemVector& vector : vectors) {
    const Value below = ops.subtract(infinity, vector.key);
    const Value twice = ops.select(ops.equal(vector.key, zero), zero, ops.add(below, below));
    largest = largest == kNoValue ? twice : ops.extreme(larger, largest, twice);
  }
  const uint64_t smallest_normal = nans_per_sign(bytes) + 1;
  const Value limit = program.broadcast(2 * (infinity_bits(bytes) - smallest_normal) - 1);
  return greater_unsigned(largest, limit);
}

ItemVector ItemOps::permute(ItemVector a, ItemVector b, const Pattern& pattern) {
  const Value key = ops.permute(a.key, b.key, pattern);
  return {key, has_payload_ ? ops.permute(a.payload, b.payload, pattern) : kNoValue};
}

Value ItemOps::sorts_after(Value a, Value b) {
  if (codec_.descending) std::swap(a, b);
  return codec_.is_signed ? ops.greater(a, b, true) : greater_unsigned(a, b);
}

Value ItemOps::greater_unsigned(Value a, Value b) {
  if (ops.has_unsigned_greater()) return ops.greater(a, b, false);
  const Value sign = program.broadcast(sign_bit(codec_.bytes));
  const Value signed_a = ops.bit_xor(a, sign);
  return ops.greater(signed_a, ops.bit_xor(b, sign), true);
}

std::pair<Value, Value> ItemOps::exchange_keys(Value a, Value b) {
  if (has_min_max()) return {ops.extreme(first(), a, b), ops.extreme(last(), a, b)};
  const Value swaps = sorts_after(a, b);
  return {ops.select(swaps, b, a), ops.select(swaps, a, b)};
}

std::pair<Value, Value> ItemOps::swap_where(Value mask, Value a, Value b) {
  // With min and max, the mask may be no vector.
  if (!exchanges_by_xor_ || ops.has_min_max())
    return {ops.select(mask, b, a), ops.select(mask, a, b)};
  const Value difference = ops.bit_and(mask, ops.bit_xor(a, b));
  return {ops.bit_xor(a, difference), ops.bit_xor(b, difference)};
}

std::pair<Value, Value> ItemOps::order_words(Value a, Value b) {
  if (has_min_max()) {
    const Value low = ops.extreme(first(), a, b);
    return {low, exchanges_by_xor_ ? ops.xor_in(all_lanes(lanes()), a, b, low)
                                   : ops.extreme(last(), a, b)};
  }
  // This saves the copy that two selects need where each overwrites an operand.
  if (const auto excess = codec_.is_signed ? std::nullopt : ops.excess(a, b)) {
    const Value smaller = ops.subtract(a, *excess);
    const Value larger = ops.add(b, *excess);
    return codec_.descending ? std::pair{larger, smaller} : std::pair{smaller, larger};
  }
  return swap_where(sorts_after(a, b), a, b);
}

std::pair<ItemVector, ItemVector> ItemOps::exchange(ItemVector a, ItemVector b, LaneMask active,
                                                    LaneMask a_is_padding) {
  ItemVector low;
  ItemVector high;
  const bool all_active = active == all_lanes(lanes());
  Value swaps = has_payload_ ? sorts_after(a.key, b.key) : kNoValue;
  if (has_min_max() && !all_active) {
    low.key = ops.extreme_in(active, first(), a.key, b.key, a.key);
    high.key = ops.extreme_in(active, last(), a.key, b.key, b.key);
  } else {
    const auto [first_keys, last_keys] = has_payload_ && !has_min_max()
                                             ? swap_where(swaps, a.key, b.key)
                                             : order_words(a.key, b.key);
    low.key = ops.blend(active, first_keys, a.key);
    high.key = ops.blend(active, last_keys, b.key);
  }
  if (has_payload_) {
    if (!all_active) swaps = sorts_after(a.key, low.key);
    std::tie(low.payload, high.payload) = swap_where(swaps, a.payload, b.payload);
    low.payload = ops.blend(a_is_padding, b.payload, low.payload);
  }
  return {low, high};
}

ItemVector ItemOps::exchange_within(ItemVector vector, const Pattern& partners, LaneMask high,
                                    LaneMask low_is_padding) {
  const ItemVector other = permute(vector, {}, partners);
  ItemVector result;
  if (has_min_max()) {
    const Value low = ops.extreme(first(), vector.key, other.key);
    result.key = exchanges_by_xor_ ? ops.xor_in(high, low, vector.key, other.key)
                                   : ops.extreme_in(high, last(), vector.key, other.key, low);
  } else {
    const Value invert = ops.lane_mask_vector(high, codec_.bytes);
    const Value takes_other = ops.bit_xor(sorts_after(vector.key, other.key), invert);
    result.key = ops.select(takes_other, other.key, vector.key);
  }
  if (has_payload_) {
    // Asking whether the key changed makes both lanes of a tie agree.
    const Value stayed = ops.equal(result.key, vector.key);
    result.payload =
        ops.blend(low_is_padding, other.payload, ops.select(stayed, vector.payload, other.payload));
  }
  return result;
}

}  // namespace jitsort
