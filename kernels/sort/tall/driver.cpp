#include <bit>
#include <limits>

#include "kernels/model/shape.hpp"
#include "kernels/sort/shortcuts/shortcuts.hpp"
#include "kernels/sort/simple_sorts.hpp"
#include "kernels/sort/tall/tall.hpp"

namespace jitsort {
namespace {

template <class S>
class TallMatrix {
 public:
  using Rec = typename S::Rec;

  TallMatrix(size_t n, const Kernel& self)
      : self_(self),
        n_(n),
        lanes_(self.lanes),
        shape_(((n - 1) >> std::countr_zero(lanes_)) + 1),
        rows_(shape_.rows()) {}

  // The groups that integers fill are read where they lie. Other keys are encoded first.
  void load_and_sort_groups(const Rec* items) {
    const KernelOf<SortGroups> sorter = self_.part(tall_part::sort_groups(shape_.group_choice));
    const size_t group = shape_.group_rows() * lanes_;
    const size_t groups = size_t{1} << shape_.layers;
    size_t direct = S::kFloating ? 0 : groups;
    while (direct * group > n_) --direct;
    if (direct != groups) {
      const size_t first = std::min(direct * group, n_ - lanes_);
      std::fill(&words_[n_], &words_[rows_ * lanes_], std::numeric_limits<Word>::max());
      self_.part(tall_part::kPack).run(items + first, n_ - first, &words_[first]);
    }
    const SortGroupsJob from_items{items, self_.ordinals.flip ^ kSign};
    if (direct != 0) sorter.run(words_.data(), direct, &from_items);
    const SortGroupsJob in_place{&words_[direct * group], 0};
    if (direct != groups) sorter.run(in_place.source, groups - direct, &in_place);
  }

  void merge() {
    shape_.for_each_pass(lanes_, [&](auto part, auto, size_t count, size_t stride) {
      const RowPassJob job{stride};
      self_.part(part).run(words_.data(), count, &job);
    });
  }

  // `room` is how many items may be written.
  void store(Rec* items, size_t room) const {
    UnpackColumnsJob job{items, room - lanes_};
    self_.part(tall_part::kUnpack).run(words_.data(), rows_, &job);
    if (room == rows_ * lanes_) return;
    const S order(self_.ordinals);
    size_t column = lanes_ - 1;
    for (size_t end = room, first = 0; end > job.last_vector; end = first) {
      while (column * rows_ >= end) --column;
      first = std::max(column * rows_, job.last_vector);
      const Word* word = &words_[(first - column * rows_) * lanes_ + job.lane_of_column[column]];
#pragma GCC unroll 1
      for (size_t i = first; i < end; ++i, word += lanes_)
        items[i].key = order.key_of(*word ^ kSign);
    }
  }

  void store(Rec* items) const {
    if (n_ >= rows_ * full_columns(lanes_)) return store(items, n_);
    // Only the smallest matrix can be so empty.
    std::array<Rec, TallShape(1).rows() * kMostLanes> all;
    store(all.data(), rows_ * lanes_);
    std::copy_n(all.begin(), n_, items);
  }

 private:
  using Word = std::make_signed_t<typename S::Key>;
  static constexpr auto kSign = static_cast<typename S::Key>(sign_bit(sizeof(Word)));
  static constexpr size_t kMostLanes = 1 << kMostColumnMerges;

  const Kernel& self_;
  const size_t n_;
  const size_t lanes_;
  const TallShape shape_;
  const size_t rows_;
  alignas(64) std::array<Word, kMaxBlocksBytes / sizeof(Word) + kMostLanes> words_;
};

template <class S>
[[gnu::noinline, gnu::flatten]] void sort_matrix(typename S::Rec* items, size_t n,
                                                 const Kernel& self) {
  TallMatrix<S> matrix(n, self);
  matrix.load_and_sort_groups(items);
  matrix.merge();
  matrix.store(items);
}

template <class S>
void tall_sort(typename S::Rec* items, size_t n, const Kernel& self) {
  const S shape(self.ordinals);
  if (const KernelOf<Sort> shorter = self.part(tall_part::kSortShort);
      shorter && n <= kMostShortVectors * self.lanes) {
    shorter->sort(items, n);
  } else if (n < self.lanes) {
    insertion_sort(items, n, shape);
  } else if (!sort_by_shortcut<kMaxBlocksBytes / sizeof(*items)>(
                 items, n, shape,
                 {self.ordinals, self.part(tall_part::kScan), self.part(tall_part::kMerge)},
                 self)) {
    sort_matrix<S>(items, n, self);
  }
}

}  // namespace

Entry tall_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry {
    if constexpr (sizeof(typename S::Rec) == sizeof(typename S::Key) &&
                  sizeof(typename S::Key) >= 4)
      return entry_for<tall_sort<S>>;
    return nullptr;
  });
}

}  // namespace jitsort
