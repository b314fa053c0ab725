#include <algorithm>

#include "kernels/drivers/batches.hpp"
#include "kernels/schedule/across_lanes.hpp"

namespace jitsort {
namespace {

template <size_t kWordBytes>
int sort_row_by_row(void* data, size_t rows, void* context) {
  const RowsJob job = *static_cast<const RowsJob*>(context);
  auto* base = static_cast<std::byte*>(data);
  for (const size_t* start = job.starts; rows != 0; --rows) {
    job.single->sort(base + *start * kWordBytes, job.length);
    base += job.data_step;
    start += job.starts_step / sizeof *start;
  }
  return 0;
}

}  // namespace

Entry row_by_row_entry(Item item) {
  if (word_bytes(item) == 8) return sort_row_by_row<8>;
  return word_bytes(item) == 4 ? sort_row_by_row<4> : sort_row_by_row<2>;
}

void sort_each_row(const Matrix& matrix, KernelSource& source) {
  const size_t n = matrix.columns;
  if (n < 2 || matrix.rows == 0) return;
  const size_t row_bytes = matrix.stride * layout_of(source.item).bytes;
  const Kernel& single = source.kernel_for(Operation::sort, n);
  auto* next = static_cast<std::byte*>(matrix.data);
  size_t rest = matrix.rows;

  if (n <= kMaxLaneItems) {
    const Kernel& kernel = source.kernel_for(Operation::rows, n);
    const size_t lanes = std::max<size_t>(kernel.lanes, 1);
    const size_t row_words = matrix.stride * words_of(source.item);
    std::array<size_t, kMaxLanes> starts;
    const auto sort_blocks = [&](size_t blocks, size_t rows_in_block) {
      for (size_t lane = 0; lane < lanes; ++lane)
        starts[lane] = std::min(lane, rows_in_block - 1) * row_words;
      RowsJob job{starts.data(), 0, lanes * row_bytes, matrix.stride == n && rows_in_block == lanes,
                  &single,       n};
      kernel.entry(next, blocks, &job);
      next += blocks * rows_in_block * row_bytes;
      rest -= blocks * rows_in_block;
    };
    if (rest >= lanes) sort_blocks(rest / lanes, lanes);
    if (is_worth_a_block(rest, lanes)) sort_blocks(1, rest);
  }
  for (size_t row = 0; row < rest; ++row) single.sort(next + row * row_bytes, n);
}

}  // namespace jitsort
