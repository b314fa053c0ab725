// Words that carry their index in their low bits, so that a plain selection moves both at once.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/python/positions.hpp"

namespace jitsort::python {

class TaggedWords {
 public:
  // Tags them in place. Where their range leaves no room for that, they lose their lowest bits.
  explicit TaggedWords(std::span<uint64_t> words);

  [[nodiscard]] bool are_whole() const { return lost_bits_ == 0; }
  [[nodiscard]] uint64_t key_at(size_t place) const { return words_[place] >> index_bits_; }

  // Once the stretches hold their ranks, brings the words that tie with their ends next to them.
  // Returns the stretches so widened, and joined where they then meet.
  [[nodiscard]] std::vector<Stretch> with_their_ties(std::span<const Stretch> placed) const;

  void leave_indices() const;

 private:
  template <class Iterator>
  size_t bring_forward(Iterator first, Iterator end, uint64_t key) const;

  std::span<uint64_t> words_;
  unsigned index_bits_;
  unsigned lost_bits_;
};

}  // namespace jitsort::python
