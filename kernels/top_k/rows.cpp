#include "kernels/top_k/rows.hpp"

#include <vector>

#include "kernels/stable/index_writing.hpp"
#include "kernels/top_k/first_of_row.hpp"
#include "kernels/top_k/running_top_k.hpp"
#include "kernels/top_k/when_to_stream.hpp"

namespace jitsort {
namespace {

// A top-k reads several times as fast as a sort, so a thread needs more data to be worth its start.
constexpr size_t kBytesReadPerByteSorted = 4;

class RowStreamer {
 public:
  RowStreamer(const TopKRequest& request, const void* data, const Arrays& rows, size_t count,
              void* out, Indices indices, const KernelFinder& finder)
      : request_(request),
        data_(static_cast<const std::byte*>(data)),
        rows_(rows),
        count_(count),
        out_(static_cast<std::byte*>(out)),
        indices_{indices.data, indices.is_wide},
        finder_(finder) {}

  void run(const Workers& workers) const {
    const bool is_alone = threads_for(workers, rows_.items()) == 1;
    if (is_alone && wants_first_of_short_rows()) return find_firsts(0, rows_.count());
    if (!is_alone || !try_on_stack()) run_on_heap(workers, is_alone);
  }

 private:
  [[nodiscard]] size_t length() const { return request_.longest_chunk; }

  [[nodiscard]] const std::byte* start_of(size_t row) const {
    return data_ + rows_[row].start * request_.type.bytes;
  }

  [[nodiscard]] size_t threads_for(const Workers& workers, size_t items) const {
    return workers.count_for(items * request_.type.bytes / kBytesReadPerByteSorted);
  }

  [[nodiscard]] bool wants_first_of_short_rows() const {
    const ItemLayout& type = request_.type;
    return request_.k == 1 && !request_.is_mirrored && has_argsort_kernels(type.id) &&
           length() * type.bytes <= kMostBytesForFirstOfRow;
  }

  void find_firsts(size_t first, size_t end) const {
    request_.type.bytes == 4 ? find_firsts<uint32_t>(first, end)
                             : find_firsts<uint64_t>(first, end);
  }

  template <class Bits>
  void find_firsts(size_t first, size_t end) const {
    PassRunner<Bits> passes(kernel_with_sieve({finder_, request_.type.id, request_.direction}),
                            KeyCoding<Bits>::of(request_.type, request_.direction, false));
    for (size_t row = first; row < end; ++row) {
      const std::byte* const words = start_of(row);
      const size_t at = first_of_row(passes, words, length(), request_.has_indices);
      if (out_ != nullptr)
        std::memcpy(out_ + row * sizeof(Bits), words + at * sizeof(Bits), sizeof(Bits));
      if (request_.has_indices)
        indices_.visit([&]<class Index>(Index* indices) { indices[row] = static_cast<Index>(at); });
    }
  }

  [[nodiscard, gnu::noinline]] bool try_on_stack() const {
    alignas(64) std::array<std::byte, kStackScratchBytes> scratch;
    RunningTopK top(request_, finder_, scratch.data());
    if (top.scratch_bytes() > scratch.size()) return false;
    stream(top, 0, rows_.count());
    return true;
  }

  [[gnu::noinline]] void run_on_heap(const Workers& workers, bool is_alone) const {
    const size_t bytes = RunningTopK::scratch_bytes(request_);
    // Every share keeps k items of its own, which must be few among those that it reads.
    constexpr size_t kFewestPerKept = 64;
    const size_t threads = std::min(threads_for(workers, length()),
                                    length() / request_.k / kFewestPerKept / kSharesPerThread);
    if (threads > rows_.count()) return share_each_row(workers, threads, bytes);
    rows_.share_out(is_alone ? Workers() : workers, request_.type.bytes, bytes,
                    [&](size_t first, size_t end, std::byte* scratch) {
                      if (wants_first_of_short_rows()) return find_firsts(first, end);
                      RunningTopK top(request_, finder_, scratch);
                      stream(top, first, end);
                    });
  }

  // Positions count as the indices do.
  void add(RunningTopK& top, size_t row, size_t first, size_t end) const {
    const size_t skipped = request_.reads_backwards() ? length() - end : first;
    top.add(start_of(row) + skipped * request_.type.bytes, end - first, first);
  }

  void stream(RunningTopK& top, size_t first, size_t end) const {
    const bool scans = is_worth_a_scan(request_);
    for (size_t row = first; row < end; ++row) {
      if (scans &&
          is_known_to_be_in_order(request_.type, start_of(row), length(), top.with_sieve())) {
        copy_ranks(row);
        continue;
      }
      top.add(start_of(row), length(), 0);
      finish(top, row);
    }
  }

  [[gnu::noinline]] void copy_ranks(size_t row) const {
    const size_t first = request_.is_mirrored ? length() - request_.k : request_.k - count_;
    const size_t bytes = request_.type.bytes;
    if (out_ != nullptr)
      std::memcpy(out_ + row * count_ * bytes, start_of(row) + first * bytes, count_ * bytes);
    if (request_.has_indices)
      (indices_ + row * count_).visit([&](auto* indices) {
        count_up(indices, first, first + count_);
      });
  }

  // Each share has an accumulator, so that they merge in the order of their indices.
  [[gnu::noinline]] void share_each_row(const Workers& workers, size_t threads,
                                        size_t bytes) const {
    struct alignas(64) Share {
      RunningTopK top;
    };
    const size_t count = kSharesPerThread * threads;
    const HeapScratch scratch(bytes, count);
    std::vector<Share> shares;
    shares.reserve(count);
    for (size_t i = 0; i < count; ++i) shares.push_back({{request_, finder_, scratch.data(i)}});
    for (size_t row = 0; row < rows_.count(); ++row) {
      workers.run(count, threads, [&](size_t i) {
        shares[i].top.reset();
        add(shares[i].top, row, share_start(i, count, length()),
            share_start(i + 1, count, length()));
      });
      for (size_t i = 1; i < count; ++i) shares[0].top.merge(shares[i].top);
      finish(shares[0].top, row);
    }
  }

  void finish(RunningTopK& top, size_t row) const {
    std::byte* const out = out_ != nullptr ? out_ + row * count_ * request_.type.bytes : nullptr;
    const Indices indices = request_.has_indices ? indices_ + row * count_ : indices_;
    top.finish(out, indices, request_.k - count_);
    top.reset();
    if (request_.is_mirrored) mirror(out, indices);
  }

  [[gnu::noinline]] void mirror(std::byte* out, Indices indices) const {
    if (out != nullptr) reverse_items(out, count_, request_.type.bytes);
    if (!request_.has_indices) return;
    indices.visit([&]<class Index>(Index* first) {
      std::reverse(first, first + count_);
      for (Index& index : std::span(first, count_))
        index = static_cast<Index>(length() - 1 - index);
    });
  }

  const TopKRequest& request_;
  const std::byte* data_;
  const Arrays& rows_;
  size_t count_;  // of the k, the last so many are wanted
  std::byte* out_;
  Indices indices_;
  const KernelFinder& finder_;
};

}  // namespace

bool try_to_stream_rows(const KeyLayout& layout, const void* data, const Arrays& rows, Ranks ranks,
                        void* out, Indices indices, const KernelFinder& finder,
                        const Workers& workers) {
  if (!rows.are_rows() || rows.count() == 0 || ranks.count == 0 ||
      layout.stride != layout.type.bytes)
    return false;
  const size_t n = rows[0].n;
  const size_t from_end = n - ranks.first;
  const TopKRequest request{.type = layout.type,
                            .direction = layout.direction,
                            .k = std::min(ranks.end(), from_end),
                            .has_indices = indices.data != nullptr,
                            .is_mirrored = from_end < ranks.end(),
                            .longest_chunk = n,
                            .adjacent_items = rows.items()};
  if (!streaming_pays(request)) return false;
  RowStreamer(request, data, rows, ranks.count, out, indices, finder).run(workers);
  return true;
}

}  // namespace jitsort
