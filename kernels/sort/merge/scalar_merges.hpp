// The merges that use no vectors. None has a branch that random keys would decide.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "kernels/sort/merge/merger.hpp"
#include "kernels/sort/merge/stream_merge.hpp"

namespace jitsort {

template <class S>
using RunOf = std::span<const typename S::Rec>;

template <class S>
RunOf<S> typed_run(SortedRun run) {
  return {reinterpret_cast<const typename S::Rec*>(run.items), run.n};
}

// The first index from `low` up to `high` that fails a test which is true and then false.
template <class Test>
size_t first_to_fail(size_t low, size_t high, Test test) {
  if (low == high) return low;
  for (size_t length = high - low; length > 1; length -= length / 2)
    low += length / 2 & -size_t{test(low + length / 2 - 1)};
  return low + (test(low) ? 1 : 0);
}

// How many of the first `count` items of the merge come from `a`.
template <class S>
size_t split_merge(RunOf<S> a, RunOf<S> b, size_t count, S less) {
  return first_to_fail(count - std::min(count, b.size()), std::min(count, a.size()),
                       [&](size_t i) { return !less(b[count - 1 - i], a[i]); });
}

// Each item of `few` in turn follows the stretch of `many` that precedes it.
template <class Rec, class Precedes>
void merge_few_into_many(std::span<const Rec> many, std::span<const Rec> few, Rec* out,
                         Precedes precedes) {
  constexpr size_t kGroup = 4;
  constexpr size_t kChunk = kGroup * kGroup;
  const Rec* next = many.data();
  const Rec* const end = next + many.size();
  for (const Rec item : few) {
    for (; size_t(end - next) >= kChunk; next += kChunk, out += kChunk) {
      std::memcpy(out, next, kChunk * sizeof(Rec));
      if (!precedes(next[kChunk - 1], item)) break;
    }
    size_t count = 0;
    if (size_t(end - next) >= kChunk) {
      for (size_t i = 1; i < kGroup; ++i)
        count += precedes(next[i * kGroup - 1], item) ? kGroup : 0;
      const Rec* const group = next + count;
      for (size_t i = 1; i < kGroup; ++i) count += precedes(group[i - 1], item) ? 1 : 0;
    } else {
      for (; next + count != end && precedes(next[count], item); ++count) out[count] = next[count];
    }
    next += count;
    out += count;
    *out++ = item;
  }
  std::copy(next, end, out);
}

// One step of a stream. Arithmetic, because compilers turn the choice into a branch.
template <class S>
[[gnu::always_inline]] inline void move_earlier_item(MergeStream& stream, S less) {
  using Rec = typename S::Rec;
  const auto takes_second = -ptrdiff_t{less(*reinterpret_cast<const Rec*>(stream.second),
                                            *reinterpret_cast<const Rec*>(stream.first))};
  const auto first = reinterpret_cast<intptr_t>(stream.first);
  const intptr_t earlier =
      first ^ ((first ^ reinterpret_cast<intptr_t>(stream.second)) & takes_second);
  std::memcpy(stream.out, std::bit_cast<const void*>(earlier), sizeof(Rec));
  stream.second += sizeof(Rec) & takes_second;
  stream.first += sizeof(Rec) & ~takes_second;
  stream.out += sizeof(Rec);
}

// Neither run may end before the last of the `count` items is taken. There may be no `kernel`.
template <class S>
void merge_in_streams(RunOf<S> a, RunOf<S> b, size_t count, typename S::Rec* out, S less,
                      KernelOf<StreamMerge> kernel) {
  constexpr size_t kFewestForStreams = 32;  // each starts with a search
  const auto stream_from = [&](size_t start) {
    const size_t taken = split_merge(a, b, start, less);
    return MergeStream{reinterpret_cast<const std::byte*>(a.data() + taken),
                       reinterpret_cast<const std::byte*>(b.data() + (start - taken)),
                       reinterpret_cast<std::byte*>(out + start)};
  };
  // The streams' stretches are equally long, so the first few items are left over.
  const size_t length = count < kFewestForStreams ? 0 : count / kMergeStreams;
  const size_t odd = count - length * kMergeStreams;
  MergeStream single = stream_from(0);
  for (size_t i = 0; i < odd; ++i) move_earlier_item(single, less);
  if (length == 0) return;
  std::array<MergeStream, kMergeStreams> streams{single};
  for (size_t i = 1; i < kMergeStreams; ++i) streams[i] = stream_from(odd + i * length);
  if (kernel) return kernel.run(nullptr, length, &streams);
  std::array<MergeStream, kMergeStreams> in_registers = streams;
  for (size_t step = 0; step < length; ++step) {
#pragma GCC unroll 4
    for (MergeStream& stream : in_registers) move_earlier_item(stream, less);
  }
}

template <class S>
void merge_without_vectors(RunOf<S> a, RunOf<S> b, typename S::Rec* out, S less,
                           KernelOf<StreamMerge> kernel = {}) {
  if (a.empty() || b.empty()) return void(std::ranges::copy(a.empty() ? b : a, out));
  // What follows the end of either run is merely copied.
  const bool a_ends_first = !less(b.back(), a.back());
  const RunOf<S> other = a_ends_first ? b : a;
  const size_t merged = first_to_fail(0, other.size() - 1, [&](size_t i) {
    return a_ends_first ? less(b[i], a.back()) : !less(b.back(), a[i]);
  });
  const size_t count = a.size() + b.size() - other.size() + merged;
  merge_in_streams(a, b, count, out, less, kernel);
  std::ranges::copy(other.subspan(merged), out + count);
}

}  // namespace jitsort
