// The best rows so far are sorted together with the next chunk of the table. They come from earlier
// rows, so they win their ties.
#include "kernels/table/first_rows.hpp"

#include <atomic>
#include <numeric>

#include "kernels/stable/index_writing.hpp"
#include "kernels/table/refiner.hpp"

namespace jitsort::table {
namespace {

// The tags of a chunk stay in the second cache.
constexpr size_t kFewestChunkRows = 16384;
// Rows that have been kept are a small part of each sort.
constexpr size_t kChunkRowsPerKept = 16;
// Their strings may be compared again for each chunk, which would be quadratic for very long ones.
constexpr size_t kMostKeptBytesPerChunkRow = 128;

size_t text_bytes_of(Rows rows, Fields fields) {
  size_t bytes = 0;
  for (const Field& field : fields) {
    if (!field.is_text()) continue;
    rows.for_each_block([&](size_t, Rows block) {
      const TextBlock strings(field.column, block, 0);
      for (size_t i = 0; i < block.count; ++i) bytes += strings.texts[i].left;
    });
  }
  return bytes;
}

}  // namespace

bool stream_first_rows(const Table& table, Fields fields, size_t limit, Indices order) {
  const size_t chunk = std::min(std::max(kFewestChunkRows, kChunkRowsPerKept * limit), table.rows);
  const size_t threads = std::min(threads_for(table.rows, table.workers), table.rows / chunk);
  const size_t capacity = limit + std::max(chunk, (threads - 1) * limit);
  const size_t refiner_bytes = Refiner::bytes_for(capacity, limit);
  const HeapScratch memory(refiner_bytes + capacity * sizeof(uint64_t), threads);
  const auto tags_of = [&](size_t thread) {
    return reinterpret_cast<uint64_t*>(memory.data(thread) + refiner_bytes);
  };
  const unsigned row_bits = row_bits_for(table.rows);
  const auto keep_first = [&](size_t thread, size_t count) {
    ScratchCutter scratch(memory.data(thread));
    Refiner(capacity, limit, scratch)
        .sort({0, count}, {fields, table.finder, tags_of(thread), row_bits, nullptr, limit});
  };

  std::atomic<bool> gives_up = false;
  table.workers.run(threads, threads, [&](size_t thread) {
    const size_t end = share_start(thread + 1, threads, table.rows);
    size_t kept = 0;
    for (size_t row = share_start(thread, threads, table.rows); row < end && !gives_up;
         row += chunk) {
      const size_t count = kept + std::min(chunk, end - row);
      std::iota(tags_of(thread) + kept, tags_of(thread) + count, row);
      keep_first(thread, count);
      kept = limit;
      if (text_bytes_of(Rows::in(tags_of(thread), kept, low_bits(row_bits)), fields) >
          kMostKeptBytesPerChunkRow * std::max(chunk, kFewestChunkRows))
        gives_up = true;
    }
  });
  if (gives_up) return false;
  uint64_t* const tags = tags_of(0);
  for (size_t thread = 1; thread < threads; ++thread)
    std::copy_n(tags_of(thread), limit, tags + thread * limit);
  if (threads > 1) keep_first(0, threads * limit);
  write_indices_of(tags, limit, {static_cast<int>(row_bits)}, order);
  return true;
}

}  // namespace jitsort::table
