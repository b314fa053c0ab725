#include "kernels/axis/column_ranks.hpp"

#include "kernels/memory/box_copy.hpp"

namespace jitsort {

void copy_columns_to_rows(const std::byte* data, size_t first, size_t count,
                          const ColumnRanksJob& job, std::byte* rows) {
  const uint8_t bytes = layout_of(job.item).bytes;
  copy_box(data + first * bytes, rows,
           {{{job.length, job.row_bytes / bytes, 1}, {count, 1, ptrdiff_t(job.length)}}}, bytes);
}

void copy_ranks_from_rows(const std::byte* rows, size_t first, size_t count,
                          const ColumnRanksJob& job) {
  const uint8_t bytes = layout_of(job.item).bytes;
  copy_box(rows + job.ranks.first * bytes, job.out + first * bytes,
           {{{job.ranks.count, 1, job.out_row_bytes / bytes}, {count, ptrdiff_t(job.length), 1}}},
           bytes);
}

void ColumnRanksTrial::run(const KernelSource& source, const TrialData& data) {
  const size_t row_bytes = data.arrays * layout_of(problem.item).bytes;
  results_.resize((problem.ranks.count + 3) * row_bytes);
  run_on_columns(*problem.operation, data.items, data.arrays,
                 {.row_bytes = ptrdiff_t(row_bytes),
                  .out = results_.data(),
                  .out_row_bytes = ptrdiff_t(row_bytes),
                  .nan_counts = &results_[(problem.ranks.count + 1) * row_bytes],
                  .kernel = &source.finder.find(problem, data.n, data.arrays),
                  .length = data.n,
                  .ranks = problem.ranks,
                  .item = problem.item,
                  .source = &source});
}

bool ColumnRanksTrial::passes(const KernelSource& source, const TrialData& data,
                              const std::byte* input) {
  results_.clear();
  run(source, data);
  const size_t bytes = layout_of(problem.item).bytes;
  const size_t row_bytes = data.arrays * bytes;
  std::vector<std::byte> expected(results_.size());
  std::vector<std::byte> column(data.n * bytes);
  for (size_t at = 0; at < row_bytes; at += bytes) {
    for (size_t row = 0; row < data.n; ++row)
      std::memcpy(&column[row * bytes], input + row * row_bytes + at, bytes);
    const std::optional<size_t> nans = solve(column.data(), data.n);
    for (size_t i = 0; i < problem.ranks.count; ++i)
      std::memcpy(&expected[i * row_bytes + at], &column[(problem.ranks.first + i) * bytes], bytes);
    const size_t count_at = (problem.ranks.count + 1) * row_bytes + at;
    std::memcpy(&expected[count_at], nans ? static_cast<const void*>(&*nans) : &results_[count_at],
                bytes);
  }
  return results_ == expected && std::memcmp(data.items, input, data.n * row_bytes) == 0;
}

}  // namespace jitsort
