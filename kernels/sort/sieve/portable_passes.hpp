// The passes of a top-k in C++, with one key for a vector.
#pragma once

#include <cstring>

#include "kernels/sort/sieve/passes.hpp"

namespace jitsort {

// A 128-bit key is aligned as its halves are.
template <class Bits>
Bits word_at(const std::byte* words, size_t position) {
  Bits word;
  std::memcpy(&word, words + position * sizeof word, sizeof word);
  return word;
}

// Lists positions from `first` up to `end`, and returns the new end of the list.
template <class Bits>
SievePosition<Bits>* sift_words(const std::byte* words, size_t first, size_t end,
                                const SieveJob<Bits>& job, SievePosition<Bits>* out) {
  const KeyCoding<Bits> coding = job.coding();
  const Bits limit = job.limit();
  for (const void* const out_end = job.out_end; first < end && out < out_end; ++first) {
    *out = static_cast<SievePosition<Bits>>(first);
    out += coding.ordinal_of(word_at<Bits>(words, first)) <= limit ? 1 : 0;
  }
  return out;
}

template <class Bits>
void sift_blocks(const std::byte* words, size_t n, SieveJob<Bits>& job) {
  for (size_t i = 0; i < n; ++i) {
    const size_t first = job.blocks[i] * (kSieveBlockBytes / sizeof(Bits));
    job.out =
        sift_words(words, first, first + job.span, job, static_cast<SievePosition<Bits>*>(job.out));
  }
}

template <class Bits>
Bits least_ordinal(const std::byte* words, size_t first, size_t end, size_t step,
                   KeyCoding<Bits> coding) {
  Bits least = coding.kLast;
  for (size_t i = first; i < end; i += step)
    least = std::min(least, coding.ordinal_of(word_at<Bits>(words, i)));
  return least;
}

template <class Bits>
void write_block_minima(const std::byte* words, size_t n, SieveJob<Bits>& job) {
  const KeyCoding<Bits> coding = job.coding();
  for (size_t block = 0; block < n; ++block) {
    static_cast<Bits*>(job.out)[block] = coding.key_of(least_ordinal(
        words + block * kSieveBlockBytes, 0, kSieveBlockBytes / sizeof(Bits), 1, coding));
  }
}

template <class Bits>
void write_column_minima(const std::byte* words, size_t n, SieveJob<Bits>& job) {
  const KeyCoding<Bits> coding = job.coding();
  for (size_t column = 0; column < job.span; ++column) {
    static_cast<Bits*>(job.out)[column] =
        coding.key_of(least_ordinal(words, column, n, job.span, coding));
  }
}

}  // namespace jitsort
