// Finds the items of a chunk that belong on the shortlist.
//
// One read gives the minimum of each block of keys. The k-th of any minima bounds the k-th key, so
// only about k blocks can hold a key that counts, and the sieve reads those alone again.
#pragma once

#include <optional>
#include <utility>

#include "kernels/top_k/pass_runner.hpp"
#include "kernels/top_k/running_top_k.hpp"

namespace jitsort {

// Fewer are sieved whole sooner than they are summed up. No vector has more lanes.
inline constexpr size_t kFewestSummedBlocks = 16;

template <class Bits>
class TopKScan {
 public:
  explicit TopKScan(RunningTopK& owner)
      : request_(owner.request_),
        space_(owner.space_),
        list_(owner.list_),
        bound_(owner.bound_),
        passes_(owner.with_sieve_,
                KeyCoding<Bits>::of(request_.type, request_.direction, request_.is_mirrored)) {}

  void add(const std::byte* items, size_t n, uint64_t first_index) {
    const size_t bytes = request_.type.bytes;
    const bool is_backwards = request_.reads_backwards();
    if (space_.words == nullptr)
      passes_.expect_to_read(std::max(n, request_.adjacent_items) * bytes);
    for (size_t done = 0, count = 0; done < n; done += count) {
      count = std::min(n - done, space_.stretch);
      const std::byte* const start = items + (is_backwards ? n - done - count : done) * bytes;
      origin_ = is_backwards ? start + (count - 1) * bytes : start;
      first_index_ = first_index + done;
      words_ = space_.words != nullptr ? space_.words : start;
      if (!set_limit(0)) continue;
      if (space_.words != nullptr) {
        write_words(request_.type, start, count, is_backwards,
                    reinterpret_cast<Bits*>(space_.words));
      }
      const size_t blocks = count / kBlock;
      const bool has_many_blocks =
          blocks >= kFewestSummedBlocks &&
          (has_limit() || blocks >= kFewestRows * std::max(space_.columns, passes_.lanes()));
      has_many_blocks ? scan_by_blocks(count) : scan_whole(0, count, !has_limit(), true);
    }
  }

 private:
  using Position = SievePosition<Bits>;
  static constexpr size_t kBlock = PassRunner<Bits>::kBlock;
  static constexpr size_t kFewestRows = PassRunner<Bits>::kFewestRows;

  [[nodiscard]] const std::byte* words_from(size_t position) const {
    return words_ + position * sizeof(Bits);
  }
  [[nodiscard]] Position* positions() const {
    return reinterpret_cast<Position*>(space_.positions);
  }
  [[nodiscard]] bool has_limit() const { return passes_.limit() != KeyCoding<Bits>::kLast; }

  [[nodiscard]] std::pair<Bits, Bits> ties_of(const std::byte* item) const {
    const Bits ordinal = passes_.coding().ordinal_of(word_of_item<Bits>(request_.type, item));
    return request_.has_indices ? passes_.coding().ties_of(ordinal) : std::pair{ordinal, ordinal};
  }

  // For the keys from this position on. Returns false if none of them can count.
  bool set_limit(size_t position) {
    list_.make_room();
    auto limit = static_cast<Bits>(bound_);
    if (list_.is_full()) {
      const auto [first_tie, last_tie] = ties_of(list_.last_item());
      const bool may_win_a_tie =
          request_.has_indices && first_index_ + position < list_.last_index();
      if (!may_win_a_tie && first_tie == 0) return false;
      limit = std::min<Bits>(limit, may_win_a_tie ? last_tie : first_tie - 1);
    }
    passes_.set_limit(limit);
    return true;
  }

  // Lowers the bound to the k-th minimum of the columns that these words make. Returns false if
  // they are too few.
  bool lower_bound_by(const std::byte* words, size_t n) {
    const size_t columns = std::min(std::max(space_.columns, passes_.lanes()),
                                    passes_.in_whole_vectors(n / kFewestRows));
    if (columns < request_.k) return false;
    passes_.find_column_minima(words, n, columns, space_.minima);
    if (!items_are_words(request_.type))
      words_to_items<Bits>(request_.type, space_.minima, columns);
    list_.sort(space_.minima, columns);
    const size_t rank = request_.is_mirrored ? columns - request_.k : request_.k - 1;
    const Bits last_tie = ties_of(space_.minima + rank * request_.type.bytes).second;
    bound_ = std::min(static_cast<Bits>(bound_), last_tie);
    return true;
  }

  // The positions count from `first`. Returns the position after the last.
  size_t take(size_t first, size_t found) {
    if (found == 0) return first;
    const size_t offset = first * request_.type.bytes;
    list_.take(request_.reads_backwards() ? origin_ - offset : origin_ + offset,
               first_index_ + first, positions(), found);
    return first + positions()[found - 1] + 1;
  }

  // The bound is lowered at most once: at the start, or else if too many keys pass.
  void scan_whole(size_t first, size_t end, bool lowers_at_once, bool may_lower) {
    while (first < end) {
      if (std::exchange(lowers_at_once, false)) {
        lower_bound_by(words_from(first), end - first);
        may_lower = false;
      }
      if (!set_limit(first)) return;
      const size_t found = passes_.sift(words_from(first), end - first, positions(), space_.batch);
      const bool is_all = found < space_.batch;
      lowers_at_once = !is_all && may_lower;
      if (!lowers_at_once) first = take(first, found);
      if (is_all) return;
    }
  }

  void scan_by_blocks(size_t n) {
    const size_t blocks = n / kBlock;
    auto* const listed = reinterpret_cast<Position*>(space_.blocks);
    passes_.find_block_minima(words_, blocks, space_.block_minima);
    bool is_lowered = !has_limit() && lower_bound_by(space_.block_minima, blocks);
    for (size_t next = 0; next < blocks && set_limit(next * kBlock);) {
      const std::byte* const minima = space_.block_minima + next * sizeof(Bits);
      const size_t count = passes_.sift(minima, blocks - next, listed, space_.batch);
      if (count == 0) break;
      const bool is_all = count < space_.batch;
      if (!is_all && !std::exchange(is_lowered, true)) {
        if (!lower_bound_by(minima, blocks - next))
          return scan_whole(next * kBlock, n, true, false);
        continue;
      }
      const size_t end = is_all ? blocks : next + listed[count - 1] + 1;
      next = scan_listed(next, listed, count).value_or(end);
    }
    scan_whole(blocks * kBlock, n, false, false);
  }

  // The blocks count from `first`. Returns the block to go on from, if it stops early.
  std::optional<size_t> scan_listed(size_t first, const Position* listed, size_t count) {
    const size_t found =
        passes_.sift(words_from(first * kBlock), {listed, count}, positions(), space_.batch);
    // Where keys are nearly in order, the listed blocks are neighbours and most of their keys pass.
    const size_t spanned = listed[count - 1] + 1 - listed[0];
    constexpr size_t kMostSpannedPerListed = 4;
    if (found >= space_.batch && spanned <= kMostSpannedPerListed * count) {
      const size_t start = (first + listed[0]) * kBlock;
      scan_whole(start, start + spanned * kBlock, true, false);
      return std::nullopt;
    }
    const size_t next = take(first * kBlock, found);
    if (found < space_.batch) return std::nullopt;
    const size_t next_block = (next + kBlock - 1) / kBlock;
    scan_whole(next, next_block * kBlock, false, false);
    return next_block;
  }

  const TopKRequest& request_;
  const ScanSpace& space_;
  Shortlist& list_;
  WideWord& bound_;
  PassRunner<Bits> passes_;

  // Of the stretch in hand.
  const std::byte* words_ = nullptr;
  const std::byte* origin_ = nullptr;  // the item at position 0
  uint64_t first_index_ = 0;
};

}  // namespace jitsort
