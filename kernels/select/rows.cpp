#include "kernels/select/rows.hpp"

#include "kernels/codegen/pattern.hpp"
#include "kernels/select/select.hpp"
#include "kernels/sort/byte_keys.hpp"
#include "kernels/top_k/rows.hpp"

namespace jitsort {
namespace {

// Not inlined, so that its tiles are off the stack when long rows are sorted.
[[gnu::noinline]] bool select_bytes_by_kernel(const Matrix& matrix, Ranks ranks, void* out,
                                              const KernelSource& source) {
  const size_t n = matrix.columns;
  if (n > kMaxLaneItems) return false;
  const size_t rows = std::min(matrix.rows, std::bit_floor(Tile::kMostItems / n));
  std::array<int16_t, Tile::kMostItems> selected;
  for (size_t next = 0; next < matrix.rows; next += rows) {
    // The last tile overlaps the one before, so all have one shape.
    const size_t row = std::min(next, matrix.rows - rows);
    Tile tile(byte_at(matrix.data, row * matrix.stride), rows, n, matrix.stride);
    if (!select_by_kernel({tile.words(), rows, n, n}, ranks, selected.data(), source)) return false;
    Tile::narrow(selected.data(), rows * ranks.count,
                 static_cast<int8_t*>(out) + row * ranks.count);
  }
  return true;
}

// `scratch` holds a row.
void select_from_matrix(const ItemLayout& type, const Matrix& matrix, Ranks ranks, std::byte* out,
                        std::byte* scratch, const KernelSource& source) {
  if (type.form == Form::native && select_by_kernel(matrix, ranks, out, source)) return;
  if (type.form == Form::widened && select_bytes_by_kernel(matrix, ranks, out, source)) return;
  for (size_t row = 0; row < matrix.rows; ++row) {
    std::memcpy(scratch, static_cast<std::byte*>(matrix.data) + row * matrix.stride * type.bytes,
                matrix.columns * type.bytes);
    sort_ranks(type, scratch, matrix.columns, ranks, source);
    std::memcpy(out + row * ranks.count * type.bytes, scratch + ranks.first * type.bytes,
                ranks.count * type.bytes);
  }
}

}  // namespace

void select_row_by_row(const std::byte* data, size_t rows, const RowSelectJob& job) {
  alignas(64) std::array<std::byte, kMaxLaneItems * 16> copy;
  const size_t out_bytes = job.ranks.count * job.item_bytes;
  for (size_t row = 0; row < rows; ++row) {
    std::memcpy(copy.data(), data + row * job.data_step, job.length * job.item_bytes);
    job.single->sort(copy.data(), job.length);
    std::memcpy(static_cast<std::byte*>(job.out) + row * out_bytes,
                &copy[job.ranks.first * job.item_bytes], out_bytes);
  }
}

bool select_by_kernel(const Matrix& matrix, Ranks ranks, void* out, const KernelSource& source) {
  const size_t n = matrix.columns;
  if (n < 2 || n > kMaxLaneItems || matrix.rows < 2) return false;
  const KernelOf<SelectRows> kernel = source.kernel<SelectRows>(n, matrix.rows, ranks);
  const size_t lanes = std::max<size_t>(kernel->lanes, 1);
  if (matrix.rows < lanes) return false;
  const size_t bytes = layout_of(source.item).bytes;
  std::array<size_t, kMaxLanes> starts;
  for (size_t lane = 0; lane < lanes; ++lane)
    starts[lane] = lane * matrix.stride * words_of(source.item);
  const Kernel* const single = kernel->lanes == 0 ? &*source.kernel<Sort>(n, matrix.rows) : nullptr;
  const auto run = [&](size_t first_row, size_t blocks) {
    void* const first_out = static_cast<std::byte*>(out) + first_row * ranks.count * bytes;
    const RowSelectJob job{
        starts.data(), lanes * matrix.stride * bytes, first_out, single, n, bytes, ranks};
    kernel.run(static_cast<std::byte*>(matrix.data) + first_row * matrix.stride * bytes, blocks,
               &job);
  };
  run(0, matrix.rows / lanes);
  if (matrix.rows % lanes != 0) run(matrix.rows - lanes, 1);
  return true;
}

void select_from_rows(const ItemLayout& type, const void* data, const Arrays& rows, Ranks ranks,
                      void* out, const KernelSource& source, const Workers& workers) {
  const KeyLayout layout = KeyLayout::of_array(type, source.direction);
  if (try_to_stream_rows(layout, data, rows, ranks, out, {}, source.finder, workers)) return;
  const auto select_share = [&](size_t top, size_t end, std::byte* scratch) {
    for_each_run_of_arrays(end - top, [&](size_t skipped, size_t count) {
      const size_t first = top + skipped;
      select_from_matrix(type, rows.matrix(data, type.bytes, first, first + count), ranks,
                         static_cast<std::byte*>(out) + first * ranks.count * type.bytes, scratch,
                         source);
    });
  };
  rows.share_out(workers, type.bytes, rows.longest() * type.bytes, select_share);
}

}  // namespace jitsort
