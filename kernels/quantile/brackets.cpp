#include "kernels/quantile/brackets.hpp"

#include <bit>
#include <cmath>
#include <cstring>
#include <new>

#include "kernels/axis/nans.hpp"
#include "kernels/memory/box_copy.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/quicksort/vector_partition.hpp"
#include "kernels/sort/shortcuts/scatter.hpp"
#include "kernels/stable/gather.hpp"

namespace jitsort {
namespace {

constexpr size_t kChunkBytes = size_t{32} << 10;

constexpr size_t kItemsForEachSample = 512;
constexpr size_t kFewestSamples = size_t{1} << 11;
constexpr size_t kMostSamples = size_t{1} << 16;
constexpr size_t kMostPooled = size_t{1} << 20;

size_t pool_items(size_t n) { return std::min(n / 2, kMostPooled); }

// Keys of the type whose kernels serve, and their ordinals.
class LaneKeys {
 public:
  LaneKeys(const ItemLayout& type, const Kernel& introsort)
      : type_(layout_of(type.served_by)), introsort_(introsort) {}

  [[nodiscard]] uint64_t ordinal_at(const std::byte* keys, size_t i) const {
    return visit<uint64_t>([&]<class S>(S shape) {
      return shape.ordinal_of(reinterpret_cast<const typename S::Rec*>(keys)[i]);
    });
  }
  [[nodiscard]] uint64_t key_of(uint64_t ordinal) const {
    return visit<uint64_t>(
        [&]<class S>(S shape) { return shape.key_of(static_cast<typename S::Key>(ordinal)); });
  }
  // Returns how many ordinals are at most the limit.
  size_t partition(std::byte* keys, size_t n, uint64_t limit) const {
    return visit<size_t>([&]<class S>(S shape) {
      return partition_by_ordinal(reinterpret_cast<typename S::Rec*>(keys), n,
                                  static_cast<typename S::Key>(limit), shape,
                                  introsort_.part_if_any(quicksort_part::kPartition));
    });
  }

 private:
  template <class Result, class Visit>
  Result visit(Visit use) const {
    return visit_shape(type_.id, [&]<class S>() -> Result {
      if constexpr (sizeof(typename S::Rec) == sizeof(typename S::Key))
        return use(S(introsort_.ordinals));
      return 0;
    });
  }

  const ItemLayout& type_;
  const Kernel& introsort_;
};

// The items that a pass keeps. When it is full, it goes on with every second one.
class Pool {
 public:
  Pool(std::byte* memory, size_t capacity, size_t item_bytes)
      : items(memory), capacity_(capacity), item_bytes_(item_bytes) {}

  void clear() {
    count = skip_ = 0;
    step_ = 1;
  }
  [[nodiscard]] bool has_all() const { return step_ == 1; }

  void add(const std::byte* more, size_t n) {
    const auto taken_of = [&] { return skip_ < n ? (n - skip_ - 1) / step_ + 1 : 0; };
    while (count + taken_of() > capacity_) {
      for (size_t i = 1; 2 * i < count; ++i)
        std::memcpy(items + i * item_bytes_, items + 2 * i * item_bytes_, item_bytes_);
      count = (count + 1) / 2;
      step_ *= 2;
    }
    const size_t taken = taken_of();
    if (taken != 0) {
      copy_box(more + skip_ * item_bytes_, items + count * item_bytes_,
               {{{taken, ptrdiff_t(step_), 1}}}, item_bytes_);
    }
    count += taken;
    skip_ += taken * step_ - n;
  }

  std::byte* const items;
  size_t count = 0;

 private:
  size_t capacity_;
  size_t item_bytes_;
  size_t step_ = 1;
  size_t skip_ = 0;  // of the items to come, before one is kept
};

// The ordinals from `lowest` to `highest`, whose items have the ranks from `first` up to `end`.
struct RankedKeys {
  uint64_t lowest;
  uint64_t highest;
  size_t first = 0;
  size_t end = 0;

  [[nodiscard]] bool is_one_key() const { return lowest == highest; }
};

// The ranges into which a pass sorts the items. Each ends at a cut.
class Cuts {
 public:
  struct Piece {
    uint64_t limit;
    bool cuts_off_many;
    bool is_kept = false;
    size_t count = 0;
  };

  void start_again(uint64_t last_ordinal) {
    count_ = bracket_count_ = 0;
    add(last_ordinal, true);
  }

  // Each end gets a piece to itself, whose items need no keeping however many they are.
  void add_bracket(uint64_t lowest, uint64_t highest) {
    if (lowest != 0) add(lowest - 1, true);
    add(highest, true);
    add(lowest, false);
    if (highest != lowest) add(highest - 1, false);
    brackets_[bracket_count_++] = {lowest, highest};
  }

  void add(uint64_t limit, bool cuts_off_many) {
    Piece* const end = pieces_.data() + count_;
    Piece* const place = std::ranges::lower_bound(pieces_.data(), end, limit, {}, &Piece::limit);
    if (place != end && place->limit == limit) return;
    std::move_backward(place, end, end + 1);
    *place = {limit, cuts_off_many};
    ++count_;
  }

  // Call it once all cuts are added.
  std::span<Piece> pieces() {
    for (size_t i = 1; i < count_; ++i) {
      pieces_[i].is_kept = std::any_of(
          brackets_.begin(), brackets_.begin() + bracket_count_, [&](const auto& bracket) {
            return bracket.first <= pieces_[i - 1].limit && pieces_[i].limit < bracket.second;
          });
    }
    return {pieces_.data(), count_};
  }

 private:
  static constexpr size_t kMostForARank = 5;

  std::array<Piece, kMostForARank * WantedRanks::kMostRanks + 1> pieces_;
  size_t count_ = 0;
  std::array<std::pair<uint64_t, uint64_t>, WantedRanks::kMostRanks> brackets_;
  size_t bracket_count_ = 0;
};

class BracketSearch {
 public:
  BracketSearch(const QuantileRequest& quantiles, Line line, const KernelSource& source,
                std::byte* scratch)
      : quantiles_(quantiles),
        line_(line),
        source_(source),
        lane_type_(layout_of(quantiles.type.served_by)),
        keys_(quantiles.type, *source.kernel<Sort>(line.n)),
        chunk_(scratch),
        pool_(scratch + kChunkBytes + kMostSamples, pool_items(line.n), lane_type_.bytes) {}

  FoundItems run() {
    add_first_cuts();
    std::span<Cuts::Piece> pieces = cuts_.pieces();
    FoundItems found{pass(pieces), {}};
    const size_t counted = quantiles_.counted(line_.n, found.nans);
    if (counted == 0) return found;

    const WantedRanks wanted(quantiles_, counted);
    const std::span<const size_t> ranks = wanted.all();
    ranges_.fill({0, last_ordinal(), 0, line_.n});
    for (size_t passes = 1; !narrow(ranks, pieces); ++passes) {
      sort_natively(pool_.items, pool_.count, source_);
      cuts_.start_again(last_ordinal());
      for (size_t i = 0; i < ranks.size(); ++i) {
        const RankedKeys& range = ranges_[i];
        if (range.is_one_key()) continue;
        bracket(ranks[i], range);
        // Whatever the samples do, this leaves at most one more pass for each bit of the key.
        constexpr size_t kMostTrustingPasses = 3;
        if (passes >= kMostTrustingPasses)
          cuts_.add(range.lowest + (range.highest - range.lowest) / 2, false);
      }
      pass(pieces = cuts_.pieces());
    }
    for (size_t i = 0; i < ranks.size(); ++i) found.keys[i] = keys_.key_of(ranges_[i].lowest);
    return found;
  }

 private:
  [[nodiscard]] uint64_t last_ordinal() const { return all_ones(lane_type_.bytes); }

  [[nodiscard]] const std::byte* item_at(size_t i) const {
    return line_.start + ptrdiff_t(i) * line_.stride * quantiles_.type.bytes;
  }

  // copy(to) writes n of the line's items. They end as keys of the lanes' type.
  template <class Copy>
  void load_by(size_t n, std::byte* keys, Copy copy) const {
    if (quantiles_.type.form != Form::widened) return copy(keys);
    std::byte* const bytes = chunk_ + kChunkBytes;
    copy(bytes);
    std::copy_n(reinterpret_cast<int8_t*>(bytes), n, reinterpret_cast<int16_t*>(keys));
  }

  // Until the NaNs are counted, only the sample can say what the ranks are.
  void add_first_cuts() {
    pool_.count = std::clamp<size_t>(line_.n / kItemsForEachSample, kFewestSamples, kMostSamples);
    const size_t stretch = line_.n / pool_.count;
    load_by(pool_.count, pool_.items, [&](std::byte* copy) {
      gather(copy, pool_.count, quantiles_.type.bytes,
             [&](size_t i, size_t) { return item_at(sample_position(i, stretch)); });
    });
    sort_natively(pool_.items, pool_.count, source_);
    const size_t numbers =
        quantiles_.counted(pool_.count, count_nans(lane_type_, pool_.items, pool_.count));
    cuts_.start_again(last_ordinal());
    for (size_t i = 0; numbers != 0 && i < quantiles_.fractions.size(); ++i) {
      const size_t rank = position_of(quantiles_.fractions[i], numbers, quantiles_.method).nearer;
      bracket(rank, {0, last_ordinal(), 0, pool_.count});
    }
  }

  // The pool is a sorted sample, at least of the range.
  void bracket(size_t rank, const RankedKeys& range) {
    const auto samples_while = [&](auto holds) {
      size_t count = 0;
      for (size_t step = std::bit_floor(pool_.count); step != 0; step /= 2) {
        if (count + step <= pool_.count && holds(keys_.ordinal_at(pool_.items, count + step - 1)))
          count += step;
      }
      return count;
    };
    const size_t first = samples_while([&](uint64_t key) { return key < range.lowest; });
    const size_t count = samples_while([&](uint64_t key) { return key <= range.highest; }) - first;
    const double share = double(rank - range.first) / double(range.end - range.first);
    const auto aim = static_cast<size_t>(share * double(count));
    constexpr double kDeviations = 3.5;  // which a rank exceeds once in 2,000 lines
    constexpr size_t kLeastMargin = 8;
    const size_t margin =
        kLeastMargin + size_t(kDeviations * std::sqrt(double(count) * share * (1 - share)));
    cuts_.add_bracket(
        aim >= margin ? keys_.ordinal_at(pool_.items, first + aim - margin) : range.lowest,
        aim + margin < count ? keys_.ordinal_at(pool_.items, first + aim + margin) : range.highest);
  }

  // Returns the number of NaNs.
  size_t pass(std::span<Cuts::Piece> pieces) {
    pool_.clear();
    size_t nans = 0;
    const size_t most = kChunkBytes / lane_type_.bytes;
    for (size_t first = 0; first < line_.n; first += most) {
      const size_t n = std::min(most, line_.n - first);
      load_by(n, chunk_, [&](std::byte* copy) {
        copy_box(item_at(first), copy, {{{n, line_.stride, 1}}}, quantiles_.type.bytes);
      });
      nans += count_nans(lane_type_, chunk_, n);
      deal(chunk_, n, pieces);
    }
    return nans;
  }

  void deal(std::byte* items, size_t n, std::span<Cuts::Piece> pieces) {
    if (n == 0) return;
    if (pieces.size() == 1) {
      pieces[0].count += n;
      if (pieces[0].is_kept) pool_.add(items, n);
      return;
    }
    // The cuts within a bracket come last, when few items are left.
    const auto inner = pieces.first(pieces.size() - 1);
    size_t cut = inner.size() / 2;
    while (cut < inner.size() && !inner[cut].cuts_off_many) ++cut;
    if (cut == inner.size()) {
      for (cut = inner.size() / 2; cut > 0 && !inner[cut].cuts_off_many;) --cut;
    }
    const size_t left = keys_.partition(items, n, inner[cut].limit);
    deal(items, left, pieces.first(cut + 1));
    deal(items + left * lane_type_.bytes, n - left, pieces.subspan(cut + 1));
  }

  // Narrows each rank's range to its piece, or to its key if the pool has that. Returns whether all
  // keys are known.
  bool narrow(std::span<const size_t> ranks, std::span<const Cuts::Piece> pieces) {
    std::array<size_t, WantedRanks::kMostRanks> pool_ranks;
    std::array<RankedKeys*, WantedRanks::kMostRanks> in_pool;
    size_t count = 0;
    const Cuts::Piece* piece = pieces.data();
    size_t first = 0;
    size_t kept_before = 0;
    for (size_t i = 0; i < ranks.size(); ++i) {
      for (; first + piece->count <= ranks[i]; first += piece++->count)
        kept_before += piece->is_kept ? piece->count : 0;
      RankedKeys& range = ranges_[i];
      range = {std::max(range.lowest, piece != pieces.data() ? piece[-1].limit + 1 : 0),
               std::min(range.highest, piece->limit), std::max(range.first, first),
               std::min(range.end, first + piece->count)};
      if (!piece->is_kept || !pool_.has_all()) continue;
      pool_ranks[count] = kept_before + ranks[i] - first;
      in_pool[count++] = &range;
    }
    place_ranks(lane_type_, pool_.items, pool_.count, {pool_ranks.data(), count}, source_);
    for (size_t i = 0; i < count; ++i)
      in_pool[i]->lowest = in_pool[i]->highest = keys_.ordinal_at(pool_.items, pool_ranks[i]);
    return std::ranges::all_of(std::span(ranges_).first(ranks.size()), &RankedKeys::is_one_key);
  }

  const QuantileRequest& quantiles_;
  Line line_;
  const KernelSource& source_;
  const ItemLayout& lane_type_;
  LaneKeys keys_;
  std::byte* chunk_;  // and behind it, room for bytes that are to be widened
  Pool pool_;
  Cuts cuts_;
  std::array<RankedKeys, WantedRanks::kMostRanks> ranges_;
};

constexpr size_t kSearchBytes = (sizeof(BracketSearch) + 63) & -size_t{64};

}  // namespace

size_t bytes_to_bracket(const ItemLayout& type, size_t n) {
  return kSearchBytes + kChunkBytes + kMostSamples +
         pool_items(n) * layout_of(type.served_by).bytes;
}

FoundItems find_by_brackets(const QuantileRequest& quantiles, Line line, const KernelSource& source,
                            std::byte* scratch) {
  // Not on the stack, most of which the sort of the pool may take.
  static_assert(std::is_trivially_destructible_v<BracketSearch>);
  return (new (scratch) BracketSearch(quantiles, line, source, scratch + kSearchBytes))->run();
}

}  // namespace jitsort
