#include "kernels/stable/buckets/by_counting.hpp"

#include <functional>

#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"
#include "kernels/stable/buckets/dealer.hpp"

namespace jitsort {
namespace {

constexpr size_t kByteValues = 256;

template <class ByteAt, class Put>
void deal_by_byte(size_t n, std::byte* counters, ByteAt byte_at, Put put) {
  Dealer(n, kByteValues, counters, byte_at).deal(byte_at, put);
}

template <class ByteAt, class IndexAt>
void write_in_order_of(size_t n, std::byte* counters, ByteAt byte_at, IndexAt index_at,
                       Indices order) {
  order.visit([&]<class Index>(Index* indices) {
    deal_by_byte(n, counters, byte_at, [=](size_t position, size_t i) {
      indices[position] = static_cast<Index>(index_at(i));
    });
  });
}

// Between the two deals, an item is its index above its high byte.
constexpr size_t kMostInNarrowItems = size_t{1} << 24;

template <class Between>
void count_half_words(const uint16_t* words, size_t n, Indices order, Between* between,
                      std::byte* counters) {
  deal_by_byte(
      n, counters, [=](size_t i) { return words[i] % kByteValues; },
      [=](size_t position, size_t i) {
        between[position] = static_cast<Between>(i * kByteValues + words[i] / kByteValues);
      });
  write_in_order_of(
      n, counters, [=](size_t i) { return between[i] % kByteValues; },
      [=](size_t i) { return between[i] / kByteValues; }, order);
}

}  // namespace

size_t bytes_to_argsort_by_counting(const ItemLayout& type, size_t n) {
  return Dealer::bytes_for(n, kByteValues) +
         (type.key_bytes == 1 ? 0 : padded_bytes(n, n <= kMostInNarrowItems ? 4 : 8));
}

void argsort_by_counting(const KeyLayout& layout, const std::byte* keys, size_t n, Indices order,
                         std::byte* scratch) {
  layout.read_words(keys, [&]<class Reader>(Reader word_at) {
    if constexpr (sizeof(typename Reader::Key) == 1) {
      write_in_order_of(n, scratch, word_at, std::identity{}, order);
    } else if constexpr (sizeof(typename Reader::Key) == 2) {
      // The order array is free until the second deal.
      auto* const words = static_cast<uint16_t*>(order.data);
      word_at.encode(n, words);
      std::byte* const between = scratch + Dealer::bytes_for(n, kByteValues);
      n <= kMostInNarrowItems
          ? count_half_words(words, n, order, reinterpret_cast<uint32_t*>(between), scratch)
          : count_half_words(words, n, order, reinterpret_cast<uint64_t*>(between), scratch);
    }
  });
}

}  // namespace jitsort
