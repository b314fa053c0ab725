// Lane permutations.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace jitsort {

inline constexpr unsigned kMaxLanes = 32;
using LaneMask = uint32_t;

constexpr LaneMask all_lanes(unsigned lanes) { return ~LaneMask{0} >> (kMaxLanes - lanes); }

// Lane i of the result is lane from[i] of the two sources laid end to end.
struct Pattern {
  static constexpr int8_t kAny = -1;

  std::array<int8_t, kMaxLanes> from{};
  uint8_t lanes = 0;
  uint8_t lane_bytes = 0;

  bool operator==(const Pattern&) const = default;
  int operator[](unsigned lane) const { return from[lane]; }

  template <class SourceOf>
  static Pattern make(unsigned lanes, unsigned lane_bytes, SourceOf source_of) {
    Pattern pattern{{}, static_cast<uint8_t>(lanes), static_cast<uint8_t>(lane_bytes)};
    for (unsigned lane = 0; lane < lanes; ++lane) {
      pattern.from[lane] = static_cast<int8_t>(source_of(lane));
    }
    return pattern;
  }

  template <class SourceOf>
  [[nodiscard]] Pattern remake(SourceOf source_of) const {
    return make(lanes, lane_bytes, source_of);
  }

  // Whether every lane that matters comes from source_of(lane).
  template <class SourceOf>
  [[nodiscard]] bool is(SourceOf source_of) const {
    for (unsigned lane = 0; lane < lanes; ++lane) {
      if (from[lane] != kAny && from[lane] != static_cast<int>(source_of(lane))) return false;
    }
    return true;
  }

  // The lanes that come from source 0 or source 1.
  [[nodiscard]] LaneMask lanes_from(unsigned source) const;

  // What one source contributes, as a pattern on it alone.
  [[nodiscard]] Pattern part_from(unsigned source) const;

  [[nodiscard]] Pattern with_sources_swapped() const;

  // Whether every lane stays within its own group of this many bytes.
  [[nodiscard]] bool stays_within(unsigned group_bytes) const;

  [[nodiscard]] bool is_blend() const { return stays_within(lane_bytes); }

  // The same permutation on lanes of another width, two bytes or more, if it is one.
  [[nodiscard]] std::optional<Pattern> at_width(unsigned bytes) const;

  // The pattern of one group, if all groups of this many bytes do the same within themselves.
  [[nodiscard]] std::optional<Pattern> repeated_in(unsigned group_bytes) const;

  // The one-source pattern that makes this from the result of `first`, if that holds all it needs.
  [[nodiscard]] std::optional<Pattern> after(const Pattern& first) const;
};

struct PatternHash {
  size_t operator()(const Pattern& pattern) const;
};

}  // namespace jitsort
