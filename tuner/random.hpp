#pragma once

#include <cstdint>

namespace jitsort {

// SplitMix64 (Steele, Lea and Flood). The standard engines take longer than the sorts under test.
class Random {
 public:
  uint64_t operator()() {
    uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }

 private:
  uint64_t state_ = 0;
};

}  // namespace jitsort
