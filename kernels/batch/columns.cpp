#include <memory>
#include <new>
#include <span>

#include "kernels/batch/batch.hpp"
#include "kernels/batch/strided.hpp"
#include "kernels/memory/box_copy.hpp"
#include "kernels/model/shape.hpp"
#include "kernels/sort/quicksort/introsort_loop.hpp"

namespace jitsort {
namespace {

// Long columns are copied out into a window, sorted there, and copied back.
constexpr size_t kStackWindowBytes = size_t{8} << 10;
constexpr size_t kHeapWindowBytes = size_t{512} << 10;  // fits a second-level cache
constexpr size_t kMostBytesOfARow = 128;                // two cache lines

// Copies as many columns at a time as fit the window.
template <class Rec>
void sort_through(std::span<Rec> window, const Matrix& matrix, const Kernel& single) {
  const size_t n = matrix.rows;
  const auto stride = ptrdiff_t(matrix.stride);
  const size_t together = std::min(window.size() / n, kMostBytesOfARow / sizeof(Rec));
  for (size_t first = 0; first < matrix.columns; first += together) {
    const size_t count = std::min(together, matrix.columns - first);
    Rec* const top = static_cast<Rec*>(matrix.data) + first;
    copy_plane(top, window.data(), {n, stride, 1}, {count, 1, ptrdiff_t(n)});
    for (size_t column = 0; column < count; ++column) single.sort(&window[column * n], n);
    copy_plane(window.data(), top, {n, 1, stride}, {count, ptrdiff_t(n), 1});
  }
}

template <class S>
struct PassesInPlace {
  using Column = Strided<typename S::Rec>;

  S shape;
  std::span<typename S::Rec> window;
  size_t stride;
  const KernelSource& source;

  [[nodiscard]] size_t partition(Column top, size_t n, typename S::Key limit) const {
    return partition_without_branches(top, n, ordinals_at_most(limit, shape));
  }
  [[nodiscard]] bool is_sorted(Column top, size_t n) const {
    return std::is_sorted(top, top + n, shape);
  }
  bool finish_unless_split_pays(Column top, size_t n) const {
    if (n > window.size()) return false;
    sort_through(window, {&*top, n, 1, stride}, *source.kernel<Sort>(n));
    return true;
  }
};

template <class Rec, class Use>
void with_window(const Matrix& matrix, Use use) {
  std::array<Rec, kStackWindowBytes / sizeof(Rec)> on_stack;
  const size_t wanted =
      std::min({matrix.rows * matrix.columns, matrix.rows * (kMostBytesOfARow / sizeof(Rec)),
                kHeapWindowBytes / sizeof(Rec)});
  const std::unique_ptr<Rec[]> on_heap(wanted > on_stack.size() ? new (std::nothrow) Rec[wanted]
                                                                : nullptr);
  use(on_heap ? std::span(on_heap.get(), wanted) : on_stack);
}

// A column longer than the window is partitioned where it lies, until its pieces fit.
template <class S>
[[gnu::noinline]] void sort_long_columns(const Matrix& matrix, const KernelSource& source) {
  using Rec = typename S::Rec;
  const Kernel& single = *source.kernel<Sort>(matrix.rows, matrix.columns);
  with_window<Rec>(matrix, [&](std::span<Rec> window) {
    if (matrix.rows <= window.size()) return sort_through(window, matrix, single);
    const PassesInPlace<S> passes{S(single.ordinals), window, matrix.stride, source};
    for (size_t column = 0; column < matrix.columns; ++column) {
      introsort_loop(Strided(static_cast<Rec*>(matrix.data) + column, ptrdiff_t(matrix.stride)),
                     Piece::whole(matrix.rows, sizeof(typename S::Key)), passes);
    }
  });
}

// A few keys of the first and the last column tell.
bool look_ordered(const Matrix& matrix, OrdinalMap ordinals, Item item) {
  return visit_shape(item, [&]<class S>() {
    constexpr size_t kProbes = 8;
    const auto is_ordered = [&](size_t column) {
      const Strided top(static_cast<typename S::Rec*>(matrix.data) + column,
                        ptrdiff_t(matrix.rows / kProbes * matrix.stride));
      return std::is_sorted(top, top + kProbes, S(ordinals));
    };
    return is_ordered(0) && is_ordered(matrix.columns - 1);
  });
}

// Against a sort of each column, on an AMD Zen 3.
bool passes_pay(const Matrix& matrix, const Kernel& passes, Item item) {
  // The last vector overlaps the one before. With only a few, that costs more than passes gain.
  constexpr size_t kFewestColumns = 16;
  if (matrix.columns < kFewestColumns) return false;
  // With few lanes the lead is small. It is lost where a sort need only scan, and where the rows
  // share a cache set.
  constexpr size_t kManyLanes = 8;
  constexpr size_t kCrowdingStride = 2048;
  return passes.lanes >= kManyLanes ||
         (matrix.stride * layout_of(item).bytes % kCrowdingStride != 0 &&
          !look_ordered(matrix, passes.ordinals, item));
}

void sort_short_columns(const Matrix& matrix, const KernelSource& source) {
  const size_t n = matrix.rows;
  const KernelOf<SortColumns> kernel = source.kernel<SortColumns>(n, matrix.columns);
  ColumnsJob job{matrix.stride * layout_of(source.item).bytes, &*kernel, nullptr, n, source.item};
  const bool uses_kernel =
      matrix.columns >= kernel->lanes &&
      (n <= kMaxLaneItems || kernel->lanes == 0 || passes_pay(matrix, *kernel, source.item));
  if (kernel->lanes == 0 || !uses_kernel) job.single = &*source.kernel<Sort>(n, matrix.columns);
  uses_kernel ? kernel.run(matrix.data, matrix.columns, &job)
              : sort_column_by_column(matrix.data, matrix.columns, job);
}

}  // namespace

[[gnu::noinline]] void sort_column_by_column(void* data, size_t columns, const ColumnsJob& job) {
  visit_shape(job.item, [&]<class S>() {
    using Rec = typename S::Rec;
    static_assert(kMostLaneRows * sizeof(Rec) <= kStackWindowBytes);
    const Matrix matrix{data, job.length, columns, job.row_bytes / sizeof(Rec)};
    with_window<Rec>(matrix,
                     [&](std::span<Rec> window) { sort_through(window, matrix, *job.single); });
  });
}

void sort_each_column(const Matrix& matrix, const KernelSource& source) {
  const size_t n = matrix.rows;
  if (n < 2 || matrix.columns == 0) return;
  if (matrix.stride == 1) {
    source.kernel<Sort>(n)->sort(matrix.data, n);
  } else if (n > kMostLaneRows) {
    visit_shape(source.item, [&]<class S>() { sort_long_columns<S>(matrix, source); });
  } else {
    for_each_run_of_arrays(matrix.columns, [&](size_t first, size_t columns) {
      void* const top = static_cast<std::byte*>(matrix.data) + first * layout_of(source.item).bytes;
      sort_short_columns({top, n, columns, matrix.stride}, source);
    });
  }
}

}  // namespace jitsort
