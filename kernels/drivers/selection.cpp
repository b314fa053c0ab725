#include "kernels/drivers/selection.hpp"

#include "kernels/drivers/introsort.hpp"
#include "kernels/drivers/screen.hpp"
#include "kernels/drivers/vector_partition.hpp"
#include "kernels/schedule/across_lanes.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

template <class S>
class Selector {
 public:
  using Rec = typename S::Rec;

  explicit Selector(KernelSource& source)
      : source_(source),
        introsort_(source.kernel_for(Operation::sort, kUnbounded)),
        shape_(introsort_.rank) {}

  void select(Rec* items, size_t n, size_t k) {
    Piece piece = Piece::whole(n, sizeof(typename S::Key));
    for (size_t work = 0; !piece.is_done(); work += piece.n) {
      Rec* const start = items + piece.first;
      if (piece.n <= most_sorted_whole(sizeof(Rec))) return sort(start, piece.n);
      // Once samples have failed for too long, the range of keys is halved instead. That takes at
      // most one pass for each bit of the key.
      const std::optional<uint64_t> limit = work > kMostSampledPasses * n
                                                ? piece.lowest + (piece.highest - piece.lowest) / 2
                                                : limit_near(start, piece, k - piece.first);
      if (!limit) return;
      const size_t left =
          partition_by_rank(start, piece.n, *limit, shape_, introsort_part(introsort_, kPartition));
      piece = piece.split(*limit, left)[k < piece.first + left ? 0 : 1];
    }
  }

 private:
  void sort(Rec* items, size_t n) { source_.kernel_for(Operation::sort, n).sort(items, n); }

  // Aims a little past rank k, towards the middle, so that k lands on the short side (Floyd and
  // Rivest). Returns nothing for a piece that is in order.
  [[gnu::noinline]] std::optional<uint64_t> limit_near(Rec* items, const Piece& piece, size_t k) {
    std::array<Rec, kMostSelectionSamples> sample;
    const size_t n = piece.n;
    const size_t size = selection_samples(n);
    for (size_t i = 0; i < size; ++i) sample[i] = items[selection_sample_position(i, n)];
    sort(sample.data(), size);
    const auto rank_at = [&](size_t i) -> uint64_t { return shape_.rank_of(sample[i]); };
    if (rank_at(0) == rank_at(size - 1) &&
        find_descent(items, 0, n, shape_, introsort_part(introsort_, kIntrosortScan)) == n)
      return std::nullopt;

    const bool is_low = k < n / 2;
    const size_t from_end = (is_low ? k : n - 1 - k) / (n / size + 1);
    const size_t margin = size_t{1} << std::bit_width(from_end) / 2;  // about its square root
    const size_t aim = std::min(from_end + margin, size / 2 - 1);
    const uint64_t pivot = rank_at(is_low ? aim : size - 1 - aim);
    return limit_for({rank_at(0), pivot, rank_at(size - 1)}, piece);
  }

  KernelSource& source_;
  const Kernel& introsort_;
  S shape_;
};

}  // namespace

void select_item(void* data, size_t n, size_t k, KernelSource& source) {
  if (n > most_sorted_whole(layout_of(source.item).bytes)) {
    visit_shape(source.item, [&]<class S>() {
      Selector<S>(source).select(static_cast<typename S::Rec*>(data), n, k);
    });
  } else if (n > 1) {
    source.kernel_for(Operation::sort, n).sort(data, n);
  }
}

bool select_from_rows_in_lanes(const Matrix& matrix, Ranks ranks, void* out, KernelSource& source) {
  if (matrix.columns < 2 || matrix.columns > kMaxLaneItems || matrix.rows < 2) return false;
  const Kernel* const kernel = source.rule_kernel(Operation::select, matrix.columns, ranks);
  if (kernel == nullptr || matrix.rows < kernel->lanes) return false;
  const size_t bytes = layout_of(source.item).bytes;
  const size_t lanes = kernel->lanes;
  std::array<size_t, kMaxLanes> starts;
  for (size_t lane = 0; lane < lanes; ++lane)
    starts[lane] = lane * matrix.stride * words_of(source.item);
  const auto run = [&](size_t first_row, size_t blocks) {
    RowSelectJob job{starts.data(), lanes * matrix.stride * bytes,
                     static_cast<std::byte*>(out) + first_row * ranks.count * bytes};
    kernel->entry(static_cast<std::byte*>(matrix.data) + first_row * matrix.stride * bytes, blocks,
                  &job);
  };
  run(0, matrix.rows / lanes);
  if (matrix.rows % lanes != 0) run(matrix.rows - lanes, 1);
  return true;
}

}  // namespace jitsort
