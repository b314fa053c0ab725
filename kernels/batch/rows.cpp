#include <algorithm>

#include "kernels/batch/batch.hpp"
#include "kernels/codegen/pattern.hpp"

namespace jitsort {
namespace {

void sort_run_of_rows(const Matrix& matrix, const KernelSource& source) {
  const size_t n = matrix.columns;
  const size_t row_bytes = matrix.stride * layout_of(source.item).bytes;
  const auto kernel =
      n <= kMaxLaneItems ? source.kernel<SortRows>(n, matrix.rows) : KernelOf<SortRows>();
  const Kernel& single = *source.kernel<Sort>(n, kernel && kernel->lanes != 0 ? 1 : matrix.rows);
  auto* next = static_cast<std::byte*>(matrix.data);
  size_t rest = matrix.rows;

  if (kernel) {
    const size_t lanes = std::max<size_t>(kernel->lanes, 1);
    const size_t row_words = matrix.stride * words_of(source.item);
    std::array<size_t, kMaxLanes> starts;
    const auto sort_blocks = [&](size_t blocks, size_t rows_in_block) {
      for (size_t lane = 0; lane < lanes; ++lane)
        starts[lane] = std::min(lane, rows_in_block - 1) * row_words;
      RowsJob job{
          starts.data(), 0, lanes * row_bytes,      matrix.stride == n && rows_in_block == lanes,
          &single,       n, word_bytes(source.item)};
      kernel.run(next, blocks, &job);
      next += blocks * rows_in_block * row_bytes;
      rest -= blocks * rows_in_block;
    };
    if (rest >= lanes) sort_blocks(rest / lanes, lanes);
    if (is_worth_a_block(rest, lanes)) sort_blocks(1, rest);
  }
  for (size_t row = 0; row < rest; ++row) single.sort(next + row * row_bytes, n);
}

}  // namespace

void sort_row_by_row(std::byte* data, size_t rows, const RowsJob& job) {
  const RowsJob copy = job;  // which the calls cannot change, so it stays in registers
  for (const size_t* start = copy.starts; rows != 0; --rows) {
    copy.single->sort(data + *start * copy.word_bytes, copy.length);
    data += copy.data_step;
    start += copy.starts_step / sizeof *start;
  }
}

void sort_each_row(const Matrix& matrix, const KernelSource& source) {
  if (matrix.columns < 2 || matrix.rows == 0) return;
  const size_t row_bytes = matrix.stride * layout_of(source.item).bytes;
  for_each_run_of_arrays(matrix.rows, [&](size_t first, size_t rows) {
    void* const top = static_cast<std::byte*>(matrix.data) + first * row_bytes;
    sort_run_of_rows({top, rows, matrix.columns, matrix.stride}, source);
  });
}

}  // namespace jitsort
