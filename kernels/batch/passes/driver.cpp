#include <bit>

#include "kernels/batch/passes/passes.hpp"

namespace jitsort {
namespace {

// Short columns are taken several vectors at a time, so that they share the cost of the calls.
constexpr size_t kMostBatchBytes = 2048;

class ColumnMatrices {
 public:
  ColumnMatrices(const ColumnRanksJob& job, size_t columns)
      : job_(job),
        self_(*job.kernel),
        type_(layout_of(job.item)),
        shape_(job.length),
        vector_bytes_(size_t{self_.lanes} * type_.bytes),
        matrix_bytes_(shape_.rows() * vector_bytes_),
        batch_(std::clamp<size_t>(kMostBatchBytes / matrix_bytes_, 1, columns / self_.lanes)) {
    // Padding never leaves the last rows, so once is enough.
    const uint64_t one_in_each_lane = ~uint64_t{0} / all_ones(type_.bytes);
    const uint64_t padding = one_in_each_lane * (sign_bit(type_.bytes) - 1);
    for (size_t i = 0; i < batch_; ++i) {
      std::fill(reinterpret_cast<uint64_t*>(row_of(i, job.length)),
                reinterpret_cast<uint64_t*>(row_of(i + 1, 0)), padding);
    }
  }

  [[nodiscard]] size_t batch() const { return batch_; }

  void select(const std::byte* data, size_t first_column, size_t vectors) {
    const size_t offset = first_column * type_.bytes;
    const uint64_t sign = sign_bit(type_.bytes);
    const bool are_floats = type_.kind == KeyKind::floating;
    ColumnWordsJob words{.words = row_of(0, 0),
                         .matrix_bytes = matrix_bytes_,
                         .rows = job_.length,
                         .row_bytes = job_.row_bytes,
                         .prefetch_bytes = job_.prefetch_bytes,
                         .flip = self_.ordinals.flip ^ sign,
                         .bias = self_.ordinals.bias,
                         .last_number = last_number_word(type_),
                         .nan_counts = are_floats && job_.nan_counts != nullptr
                                           ? job_.nan_counts + offset
                                           : unwanted_counts_.data()};
    self_.part(passes_part::kEncode).run(data + offset, vectors, &words);
    sort_groups(vectors);
    for (size_t i = 0; shape_.tall.layers != 0 && i < vectors; ++i) merge_groups(i);
    words.words = row_of(0, job_.ranks.first);
    words.rows = job_.ranks.count;
    words.row_bytes = job_.out_row_bytes;
    self_.part(passes_part::kDecode).run(job_.out + offset, vectors, &words);
  }

 private:
  std::byte* row_of(size_t matrix, size_t row) {
    return &words_[matrix * matrix_bytes_ + row * vector_bytes_];
  }

  void sort_groups(size_t vectors) {
    const size_t groups = ((vectors - 1) << shape_.tall.layers) + groups_up_to(job_.length);
    const SortGroupsJob in_place{words_.data(), 0};
    self_.part(shape_.sorter).run(words_.data(), groups, &in_place);
  }

  [[nodiscard]] size_t groups_up_to(size_t row) const {
    return static_cast<uint32_t>(row - 1) / static_cast<uint32_t>(shape_.group_rows) + 1;
  }

  // A pass leaves out the stretches of padding and, in the last merge, those with no wanted rank.
  void merge_groups(size_t matrix) {
    size_t first_group = 0;
    size_t last_group = groups_up_to(job_.length) - 1;
    shape_.tall.for_each_pass(1, [&](auto part, auto, size_t stretches, size_t stride) {
      if (stretches == 1) {
        first_group = groups_up_to(job_.ranks.first + 1) - 1;
        last_group = groups_up_to(job_.ranks.end()) - 1;
      }
      const unsigned layers = shape_.tall.layers - std::countr_zero(stretches);
      const size_t first = first_group >> layers;
      const RowPassJob pass{stride};
      self_.part(part).run(row_of(matrix, (first << layers) * shape_.group_rows),
                           (last_group >> layers) - first + 1, &pass);
    });
  }

  const ColumnRanksJob& job_;
  const Kernel& self_;
  const ItemLayout& type_;
  const PassesShape shape_;
  const size_t vector_bytes_;
  const size_t matrix_bytes_;
  const size_t batch_;
  alignas(64) std::array<std::byte, kMostMatrixBytes> words_;
  std::array<std::byte, kMostBatchBytes / kShortGroupRows[0]> unwanted_counts_;
};

}  // namespace

void select_by_passes(const std::byte* data, size_t columns, const ColumnRanksJob& job) {
  ColumnMatrices matrices(job, columns);
  const size_t lanes = job.kernel->lanes;
  const size_t whole = columns / lanes;
  for (size_t next = 0; next < whole; next += matrices.batch())
    matrices.select(data, next * lanes, std::min(matrices.batch(), whole - next));
  if (whole * lanes != columns) matrices.select(data, columns - lanes, 1);
}

}  // namespace jitsort
