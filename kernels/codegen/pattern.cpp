#include "kernels/codegen/pattern.hpp"

#include <algorithm>
#include <bit>

namespace jitsort {
namespace {

// Records a demand on a lane; false if it contradicts an earlier one.
bool demand(int8_t& lane, int source) {
  if (lane != Pattern::kAny && lane != source) return false;
  lane = static_cast<int8_t>(source);
  return true;
}

Pattern unconstrained(unsigned lanes, unsigned lane_bytes) {
  return Pattern::make(lanes, lane_bytes, [](unsigned) { return Pattern::kAny; });
}

}  // namespace

LaneMask Pattern::lanes_from(unsigned source) const {
  LaneMask mask = 0;
  for (unsigned lane = 0; lane < lanes; ++lane) {
    if (from[lane] != kAny && (from[lane] >= lanes) == (source == 1)) mask |= 1U << lane;
  }
  return mask;
}

Pattern Pattern::part_from(unsigned source) const {
  const LaneMask mask = lanes_from(source);
  return remake([&](unsigned lane) { return (mask >> lane & 1) != 0 ? from[lane] % lanes : kAny; });
}

Pattern Pattern::with_sources_swapped() const {
  return remake([&](unsigned lane) { return from[lane] == kAny ? kAny : from[lane] ^ lanes; });
}

bool Pattern::stays_within(unsigned group_bytes) const {
  const unsigned group_bits = (lanes - 1U) & ~(group_bytes / lane_bytes - 1);
  for (unsigned lane = 0; lane < lanes; ++lane) {
    if (from[lane] != kAny && ((from[lane] ^ lane) & group_bits) != 0) return false;
  }
  return true;
}

std::optional<Pattern> Pattern::at_width(unsigned bytes) const {
  if (bytes == lane_bytes) return *this;
  if (bytes < lane_bytes) {
    const int shift = std::countr_zero(lane_bytes / bytes);
    return make(lanes << shift, bytes, [&](unsigned lane) {
      const int source = (*this)[lane >> shift];
      return source == kAny ? kAny : int((source << shift) + (lane & ((1U << shift) - 1)));
    });
  }
  const int shift = std::countr_zero(bytes / lane_bytes);
  Pattern wide = unconstrained(lanes >> shift, bytes);
  for (unsigned lane = 0; lane < lanes; ++lane) {
    if (from[lane] == kAny) continue;
    if (((from[lane] ^ lane) & ((1U << shift) - 1)) != 0) return std::nullopt;
    if (!demand(wide.from[lane >> shift], from[lane] >> shift)) return std::nullopt;
  }
  return wide;
}

std::optional<Pattern> Pattern::repeated_in(unsigned group_bytes) const {
  if (!stays_within(group_bytes)) return std::nullopt;
  const unsigned size = group_bytes / lane_bytes;
  Pattern group = unconstrained(size, lane_bytes);
  for (unsigned lane = 0; lane < lanes; ++lane) {
    if (from[lane] == kAny) continue;
    const unsigned source = (from[lane] & (size - 1)) + (from[lane] >= lanes ? size : 0);
    if (!demand(group.from[lane & (size - 1)], static_cast<int>(source))) return std::nullopt;
  }
  return group;
}

std::optional<Pattern> Pattern::after(const Pattern& first) const {
  Pattern rest = *this;
  const auto* const end = first.from.begin() + lanes;
  for (unsigned lane = 0; lane < lanes; ++lane) {
    if (from[lane] == kAny) continue;
    const auto* const found = std::find(first.from.begin(), end, from[lane]);
    if (found == end) return std::nullopt;
    rest.from[lane] = static_cast<int8_t>(found - first.from.begin());
  }
  return rest;
}

size_t PatternHash::operator()(const Pattern& pattern) const {
  size_t hash = 0;
  for (const uint64_t word : std::bit_cast<std::array<uint64_t, kMaxLanes / 8>>(pattern.from)) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15 + (hash >> 29);
  }
  return hash;
}

}  // namespace jitsort
