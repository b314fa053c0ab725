// The C functions that sort many arrays.
#include <type_traits>
#include <utility>

#include "runtime/api_support.hpp"
#include "runtime/table_source.hpp"
#include "runtime/workers.hpp"

using namespace jitsort;

namespace {

// Several shares for each thread, so that one that is held up does not hold up the call.
constexpr size_t kSharesPerThread = 4;

// Calls sort(source, first, end) for shares of `total` things.
template <class Sort>
void share_out(const TableSource& source, const Workers& workers, size_t items, size_t total,
               Sort sort) {
  const size_t threads = workers.count_for(items * layout_of(source.item).bytes);
  const size_t shares = threads == 1 ? 1 : std::min(total, kSharesPerThread * threads);
  workers.run(shares, threads, [&](size_t i) {
    TableSource own = source;
    sort(own, share_start(i, shares, total), share_start(i + 1, shares, total));
  });
}

jitsort_status sort_matrix(Operation operation, const Matrix& matrix, jitsort_type type,
                           jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    const TableSource source(checked_item(type), checked_direction(flags));
    const Workers workers(threads);
    if (matrix.stride < matrix.columns) {
      throw BadArgument(
          concat("the stride, ", matrix.stride, ", is less than the row length, ", matrix.columns));
    }
    if (matrix.rows == 0 || matrix.columns == 0) return;
    size_t extent = 0;
    if (__builtin_mul_overflow(matrix.rows - 1, matrix.stride, &extent) ||
        __builtin_add_overflow(extent, matrix.columns, &extent)) {
      extent = SIZE_MAX;
    }
    check_array(matrix.data, extent, source.item);
    const bool by_rows = operation == Operation::rows;
    const size_t step = (by_rows ? matrix.stride : 1) * layout_of(source.item).bytes;
    share_out(source, workers, matrix.rows * matrix.columns, by_rows ? matrix.rows : matrix.columns,
              [&](TableSource& own, size_t first, size_t end) {
                Matrix share = matrix;
                share.data = static_cast<std::byte*>(matrix.data) + first * step;
                (by_rows ? share.rows : share.columns) = end - first;
                by_rows ? sort_each_row(share, own) : sort_each_column(share, own);
              });
  });
}

template <class Offset>
void check_offsets(const Offset* offsets, size_t segments, size_t data_size) {
  if (std::cmp_less(offsets[0], 0)) throw BadArgument(concat("offset 0 is negative: ", offsets[0]));
  // No early exit, so that the loop can be vectorised.
  unsigned decreases = 0;
  for (size_t i = 0; i < segments; ++i) decreases |= offsets[i + 1] < offsets[i] ? 1 : 0;
  if (decreases != 0) {
    const Offset* const at = std::is_sorted_until(offsets, offsets + segments + 1);
    throw BadArgument(concat("offset ", at - offsets, " is ", at[0],
                             std::cmp_less(at[0], 0)
                                 ? ", which is negative"
                                 : concat(", less than the ", at[-1], " before it")));
  }
  if (std::cmp_greater(offsets[segments], data_size)) {
    throw BadArgument(concat("offset ", segments, " is ", offsets[segments], ", past the ",
                             data_size, " items of the data"));
  }
}

template <class Offset>
void sort_segments(void* data, size_t data_size, const void* untyped, size_t segments,
                   const TableSource& source, const Workers& workers) {
  const auto* const offsets = static_cast<const Offset*>(checked_pointer(untyped, "offsets"));
  check_array(offsets, std::max(segments, segments + 1),
              sizeof(Offset) == 4 ? Item::u32 : Item::u64, "offsets");
  check_offsets(offsets, segments, data_size);
  if (offsets[segments] == offsets[0]) return;
  check_array(data, static_cast<size_t>(offsets[segments]), source.item);
  // Shares are of items; a segment goes to the share in which it starts.
  const auto* const bounds = static_cast<const std::make_unsigned_t<Offset>*>(untyped);
  const size_t items = bounds[segments] - bounds[0];
  share_out(source, workers, items, items, [&](TableSource& own, size_t first, size_t end) {
    const auto* const from = std::lower_bound(bounds, bounds + segments, bounds[0] + first);
    const auto* const to = std::lower_bound(from, bounds + segments, bounds[0] + end);
    sort_each_segment(data, from, to - from, own);
  });
}

}  // namespace

jitsort_status jitsort_sort_rows(void* data, size_t rows, size_t columns, size_t stride,
                                 jitsort_type type, jitsort_flags flags,
                                 const jitsort_threads* threads) {
  return sort_matrix(Operation::rows, {data, rows, columns, stride}, type, flags, threads);
}

jitsort_status jitsort_sort_columns(void* data, size_t rows, size_t columns, size_t stride,
                                    jitsort_type type, jitsort_flags flags,
                                    const jitsort_threads* threads) {
  return sort_matrix(Operation::columns, {data, rows, columns, stride}, type, flags, threads);
}

jitsort_status jitsort_sort_segments(void* data, size_t data_size, const void* offsets,
                                     jitsort_type offset_type, size_t segments, jitsort_type type,
                                     jitsort_flags flags, const jitsort_threads* threads) {
  return guarded([&] {
    TableSource source(checked_item(type), checked_direction(flags));
    const Workers workers(threads);
    if (offset_type < JITSORT_U32 || offset_type > JITSORT_I64) {
      throw BadArgument(
          concat("offset type ", offset_type, " is not JITSORT_U32, _I32, _U64 or _I64"));
    }
    if (segments == 0 && offsets == nullptr) return;
    constexpr std::array kByOffsetType{sort_segments<uint32_t>, sort_segments<int32_t>,
                                       sort_segments<uint64_t>, sort_segments<int64_t>};
    kByOffsetType[offset_type - JITSORT_U32](data, data_size, offsets, segments, source, workers);
  });
}
