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

struct SearchRange {
  size_t low;
  size_t length;
};

// For each range, which is not empty, the first index that fails test(range, index), or its end.
// The test is true and then false. The searches take turns, so that none waits for its own loads.
template <size_t kCount, class Test>
[[gnu::always_inline]] inline std::array<size_t, kCount> each_first_to_fail(
    std::array<SearchRange, kCount> ranges, Test test) {
  size_t longest = 0;
  for (const SearchRange& range : ranges) longest = std::max(longest, range.length);
  for (; longest > 1; longest -= longest / 2) {
#pragma GCC unroll 4
    for (size_t i = 0; i < kCount; ++i) {
      const size_t half = ranges[i].length / 2;
      ranges[i].low += half & -size_t{test(i, ranges[i].low + half)};
      ranges[i].length -= half;
    }
  }
  std::array<size_t, kCount> found;
  for (size_t i = 0; i < kCount; ++i) found[i] = ranges[i].low + size_t{test(i, ranges[i].low)};
  return found;
}

// The same for one range, from `low` up to `high`, which may be empty.
template <class Test>
size_t first_to_fail(size_t low, size_t high, Test test) {
  if (low == high) return low;
  return each_first_to_fail<1>({{{low, high - low}}}, [&](size_t, size_t i) { return test(i); })[0];
}

// The same from 0 up to n, for a test that often has one answer for all.
template <class Test>
size_t count_leading(size_t n, Test test) {
  if (n == 0 || test(n - 1)) return n;
  return test(0) ? first_to_fail(1, n - 1, test) : 0;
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

// Copies the front of the run if many items there pass the test, and returns whether they did.
template <class Rec, class Precedes>
bool copy_long_stretch(std::span<const Rec>& run, Rec*& out, Precedes precedes) {
  constexpr size_t kShortest = sizeof(Rec) < 8 ? 256 / sizeof(Rec) : 32;  // pays for its search
  if (run.size() < kShortest || !precedes(run[kShortest - 1])) return false;
  size_t known = kShortest;
  while (4 * known <= run.size() && precedes(run[4 * known - 1])) known *= 4;
  const size_t n = first_to_fail(known, std::min(4 * known, run.size()),
                                 [&](size_t i) { return precedes(run[i]); });
  out = std::copy_n(run.data(), n, out);
  run = run.subspan(n);
  return true;
}

// Does the start of the merge, for as long as the runs take turns only seldom. So they do if they
// have few distinct keys, or hardly overlap.
template <class S>
void copy_long_stretches(RunOf<S>& a, RunOf<S>& b, typename S::Rec*& out, S less) {
  using Rec = typename S::Rec;
  while (!a.empty() && !b.empty() &&
         (copy_long_stretch(a, out, [&](const Rec& item) { return !less(b[0], item); }) ||
          copy_long_stretch(b, out, [&](const Rec& item) { return less(item, a[0]); })))
    continue;
}

// Does what copying can. Returns false if that leaves some of both runs.
template <class S>
bool merge_by_copying(RunOf<S>& a, RunOf<S>& b, typename S::Rec*& out, S less) {
  using Rec = typename S::Rec;
  // From this many items of one run for each of the other, copying stretches is faster.
  constexpr size_t kLopsided = 256 / sizeof(Rec);
  const auto is_lopsided = [&] {
    return std::max(a.size(), b.size()) >= kLopsided * std::min(a.size(), b.size());
  };
  if (!is_lopsided()) copy_long_stretches(a, b, out, less);
  if (!is_lopsided()) return false;
  if (a.size() >= b.size()) {
    merge_few_into_many(a, b, out, [less](Rec of_a, Rec of_b) { return !less(of_b, of_a); });
  } else {
    merge_few_into_many(b, a, out, less);
  }
  return true;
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
  const auto stream_from = [&](size_t start, size_t taken) {
    return MergeStream{reinterpret_cast<const std::byte*>(a.data() + taken),
                       reinterpret_cast<const std::byte*>(b.data() + (start - taken)),
                       reinterpret_cast<std::byte*>(out + start)};
  };
  if (count < kFewestForStreams) {
    MergeStream single = stream_from(0, 0);
    for (size_t i = 0; i < count; ++i) move_earlier_item(single, less);
    return;
  }
  // The streams' stretches are equally long, so the last two may overlap.
  const size_t length = (count + kMergeStreams - 1) / kMergeStreams;
  std::array<size_t, kMergeStreams - 1> starts;
  std::array<SearchRange, kMergeStreams - 1> ranges;
  for (size_t i = 0; i < starts.size(); ++i) {
    starts[i] = std::min((i + 1) * length, count - length);
    const size_t fewest = starts[i] - std::min(starts[i], b.size());
    ranges[i] = {fewest, std::min(starts[i], a.size()) - fewest};
  }
  const auto taken = each_first_to_fail(
      ranges, [&](size_t i, size_t of_a) { return !less(b[starts[i] - 1 - of_a], a[of_a]); });
  std::array<MergeStream, kMergeStreams> streams;
  streams[0] = stream_from(0, 0);
  for (size_t i = 0; i < starts.size(); ++i) streams[i + 1] = stream_from(starts[i], taken[i]);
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
  // What follows the end of either run is merely copied. One of these two counts is a whole run.
  const auto merged =
      each_first_to_fail<2>({{{0, a.size()}, {0, b.size()}}}, [&](size_t run, size_t i) {
        return run == 0 ? !less(b.back(), a[i]) : less(b[i], a.back());
      });
  const size_t count = merged[0] + merged[1];
  merge_in_streams(a, b, count, out, less, kernel);
  const RunOf<S> rest = merged[0] != a.size() ? a.subspan(merged[0]) : b.subspan(merged[1]);
  std::ranges::copy(rest, out + count);
}

}  // namespace jitsort
