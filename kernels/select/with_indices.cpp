#include "kernels/select/with_indices.hpp"

#include "kernels/select/select.hpp"
#include "kernels/stable/batch_orderer.hpp"
#include "kernels/stable/gather.hpp"
#include "kernels/top_k/rows.hpp"

namespace jitsort {
namespace {

// Below this, a whole argsort is done sooner than a selection: in half the time on an AMD Zen 1.
constexpr size_t kFewestToSelectAmong = 65;

size_t bytes_to_order(const KeyLayout& layout, size_t n) {
  return std::max(Orderer::bytes_to_argsort(layout, n),
                  Orderer::bytes_to_argsort(KeyLayout::of_words(layout.word_bytes()), n));
}

// The Orderer's own share comes first, and then an order, the kept indices and the words.
size_t bytes_to_select(const KeyLayout& layout, size_t n) {
  return bytes_to_order(layout, n) + 2 * padded_bytes(n, 8) + padded_bytes(n, layout.word_bytes());
}

// Leaves at the start of `words` those from that of the first rank to that of the
// last, and lists their indices. Returns how many there are, and makes `ranks` count among them.
template <class Word>
size_t keep_between(const Orderer& orderer, const std::byte* keys, size_t n, Ranks& ranks,
                    uint64_t* kept, Word* words) {
  auto* const copy = reinterpret_cast<Word*>(kept);
  encode_keys(orderer.layout, keys, n, words);
  std::copy_n(words, n, copy);
  select_natively(copy, n, ranks.end() - 1, orderer.source);
  const Word last = copy[ranks.end() - 1];
  select_natively(copy, ranks.end(), ranks.first, orderer.source);
  const Word first = copy[ranks.first];
  ranks.first = std::count(copy, copy + ranks.first, first);

  using Bits = std::make_unsigned_t<Word>;
  size_t count = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) {
    kept[count] = i;
    count += Bits(words[i]) - Bits(first) <= Bits(last) - Bits(first) ? 1 : 0;
  }
  for (size_t i = 0; i < count; ++i) words[i] = words[kept[i]];
  return count;
}

// The indices at those ranks, somewhere in the scratch memory.
const uint64_t* find_ranks(const Orderer& orderer, const std::byte* keys, size_t n, Ranks ranks) {
  auto* const order =
      reinterpret_cast<uint64_t*>(orderer.scratch + bytes_to_order(orderer.layout, n));
  if (n < kFewestToSelectAmong || ranks.count > n / 2 || orderer.layout.type.form == Form::split) {
    orderer.argsort(keys, n, {order, true});
    return order + ranks.first;
  }
  uint64_t* const kept = order + padded_bytes(n, 8) / 8;
  auto* const words = reinterpret_cast<std::byte*>(kept) + padded_bytes(n, 8);
  const KeyLayout of_words = KeyLayout::of_words(orderer.layout.word_bytes());
  const size_t count =
      of_words.stride == 4
          ? keep_between(orderer, keys, n, ranks, kept, reinterpret_cast<int32_t*>(words))
          : keep_between(orderer, keys, n, ranks, kept, reinterpret_cast<int64_t*>(words));
  if (ranks.count == 1) return kept + ranks.first;
  Orderer(of_words, orderer.source.finder, orderer.scratch).argsort(words, count, {order, true});
  for (size_t i = ranks.first; i < ranks.end(); ++i) order[i] = kept[order[i]];
  return order + ranks.first;
}

void split_indices(const Orderer& orderer, const std::byte* keys, size_t n, size_t k,
                   Indices order) {
  if (n < kFewestToSelectAmong || orderer.layout.type.form == Form::split)
    return orderer.argsort(keys, n, order);
  k = std::min(k, n - 1);
  const auto deal = [&]<class Word, class Index>(Word* words, Index* indices) {
    Word* const copy = words + padded_bytes(n, sizeof(Word)) / sizeof(Word);
    encode_keys(orderer.layout, keys, n, words);
    std::copy_n(words, n, copy);
    select_natively(copy, n, k, orderer.source);
    const Word pivot = copy[k];
    // Where the indices of smaller, equal and larger keys go next.
    size_t smaller = 0;
    size_t equal = k - std::count(copy, copy + k, pivot);
    size_t larger = k + std::count(copy + k, copy + n, pivot);
    for (size_t i = 0; i < n; ++i) {
      const size_t is_smaller = words[i] < pivot ? 1 : 0;
      const size_t is_larger = words[i] > pivot ? 1 : 0;
      indices[equal + ((smaller - equal) & -is_smaller) + ((larger - equal) & -is_larger)] =
          static_cast<Index>(i);
      smaller += is_smaller;
      larger += is_larger;
      equal += 1 - is_smaller - is_larger;
    }
  };
  order.visit([&](auto* indices) {
    orderer.layout.word_bytes() == 4 ? deal(reinterpret_cast<int32_t*>(orderer.scratch), indices)
                                     : deal(reinterpret_cast<int64_t*>(orderer.scratch), indices);
  });
}

}  // namespace

[[gnu::flatten]] void argselect(const KeyLayout& layout, const void* keys, size_t n, size_t k,
                                Indices order, const KernelFinder& finder) {
  const size_t bytes =
      std::max(Orderer::bytes_to_argsort(layout, n), 2 * padded_bytes(n, layout.word_bytes()));
  with_scratch(bytes, [&](std::byte* scratch) {
    split_indices(Orderer(layout, finder, scratch), static_cast<const std::byte*>(keys), n, k,
                  order);
  });
}

void select_with_indices(const KeyLayout& layout, const void* data, const Arrays& rows, Ranks ranks,
                         void* out, Indices indices, const KernelFinder& finder,
                         const Workers& workers) {
  if (try_to_stream_rows(layout, data, rows, ranks, out, indices, finder, workers)) return;
  const size_t count = ranks.count;
  // `found` counts from `items`, and the row's first item has index `origin`.
  const auto write = [&](size_t row, const std::byte* items, const auto* found, size_t origin) {
    (indices + row * count).visit([&]<class Index>(Index* to) {
      for (size_t i = 0; i < count; ++i) to[i] = static_cast<Index>(found[i] - origin);
    });
    if (out == nullptr) return;
    gather_by_index(static_cast<std::byte*>(out) + row * count * layout.stride, items, found, count,
                    layout.stride);
  };
  const auto together = [&](const OrderedGroup& group) {
    const std::byte* const items =
        static_cast<const std::byte*>(data) + group.start * layout.stride;
    for (size_t i = 0; i < group.arrays; ++i)
      write(group.first_array + i, items, group.order + group.bounds[i] + ranks.first,
            group.bounds[i]);
  };
  const auto alone = [&](const Orderer& orderer, const std::byte* items, Arrays::Array row) {
    write(row.index, items, find_ranks(orderer, items, row.n, ranks), 0);
  };
  BatchOrderer(layout, data, rows, 0, finder)
      .run(workers, layout.stride, bytes_to_select(layout, rows.longest()), together, alone);
}

}  // namespace jitsort
