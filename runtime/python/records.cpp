#include "runtime/python/records.hpp"

#include <algorithm>
#include <cstring>
#include <memory>
#include <numeric>
#include <type_traits>
#include <vector>

#include "runtime/python/shares.hpp"

namespace jitsort::python {
namespace {

// Short rows are packed and sorted this many items at a time, which the second cache holds.
constexpr size_t kItemsPerBatch = 8192;

template <class Item>
std::unique_ptr<Item[]> uninitialised(size_t count) {
  return std::make_unique_for_overwrite<Item[]>(count);
}

void gather(const std::byte* row, const int64_t* order, size_t n, size_t record_bytes,
            std::byte* out) {
  const auto copy = [&](auto bytes) {
    for (size_t i = 0; i < n; ++i) std::memcpy(out + i * bytes, row + order[i] * bytes, bytes);
  };
  switch (record_bytes) {
    case 4: return copy(std::integral_constant<size_t, 4>{});
    case 8: return copy(std::integral_constant<size_t, 8>{});
    case 12: return copy(std::integral_constant<size_t, 12>{});
    case 16: return copy(std::integral_constant<size_t, 16>{});
    default: return copy(record_bytes);
  }
}

// Orders by the key's first word, and then only the records that tie by the next, and so on.
class RecordOrderer {
 public:
  RecordOrderer(const PackedKey& key, size_t n, size_t most_rows)
      : key_(key), n_(n), words_(uninitialised<uint64_t>(n * most_rows)) {}

  void sort_rows(const std::byte* records, size_t rows, int64_t* order) {
    key_.pack(0, {records, nullptr, rows * n_}, words_.get());
    check(jitsort_argsort_rows(words_.get(), rows, n_, n_, order, JITSORT_I64, JITSORT_U64,
                               JITSORT_ASCENDING, nullptr));
    if (key_.words() == 1) return;
    // Breaking ties overwrites the words of the first row, and so of none still to come.
    for (size_t i = 0; i < rows; ++i) {
      note_ties({{{0, n_}, std::nullopt}, 0}, words_.get() + i * n_, order + i * n_);
      finish(records + i * n_ * key_.record_bytes(), order + i * n_);
    }
  }

  void follow(const Plan& plan, const std::byte* row, int64_t* order) {
    if (plan.steps().empty()) return std::iota(order, order + n_, 0);
    // The first step has the whole row, still in its own order.
    key_.pack(0, {row, nullptr, n_}, words_.get());
    order_words({plan.steps().front(), 0}, order);
    finish(row, order);
    for (const Step& step : plan.steps().subspan(1)) {
      tasks_.push_back({step, 0});
      finish(row, order);
    }
  }

 private:
  struct Task {
    Step step;
    size_t word;
  };

  void finish(const std::byte* row, int64_t* order) {
    while (!tasks_.empty()) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      int64_t* const indices = order + task.step.items.first;
      const size_t count = task.step.items.size();
      if (!moves_) moves_ = uninitialised<int64_t>(n_);
      key_.pack(task.word, {row, indices, count}, words_.get());
      order_words(task, moves_.get());
      for (size_t i = 0; i < count; ++i) moves_[i] = indices[moves_[i]];
      std::copy_n(moves_.get(), count, indices);
    }
  }

  void order_words(const Task& task, int64_t* moves) {
    const auto& [items, rank] = task.step;
    check(rank ? jitsort_argselect(words_.get(), items.size(), *rank, moves, JITSORT_I64,
                                   JITSORT_U64, JITSORT_ASCENDING)
               : jitsort_argsort(words_.get(), items.size(), moves, JITSORT_I64, JITSORT_U64,
                                 JITSORT_ASCENDING));
    if (task.word + 1 == key_.words()) return;
    rank ? gather_ties(task, *rank, moves) : note_ties(task, words_.get(), moves);
  }

  void note_ties(const Task& task, const uint64_t* words, const int64_t* moves) {
    const Stretch items = task.step.items;
    for (size_t first = 0, end = 1; first < items.size(); first = end++) {
      while (end < items.size() && words[moves[end]] == words[moves[first]]) ++end;
      if (end - first > 1)
        tasks_.push_back({{{items.first + first, items.first + end}, std::nullopt}, task.word + 1});
    }
  }

  // Only the records that tie with the one selected can still be on the wrong side of it.
  void gather_ties(const Task& task, size_t rank, int64_t* moves) {
    const Stretch items = task.step.items;
    const uint64_t selected = words_[moves[rank]];
    const auto ties = [&](int64_t index) { return words_[index] == selected; };
    const auto differs = [&](int64_t index) { return words_[index] != selected; };
    const size_t first = std::partition(moves, moves + rank, differs) - moves;
    const size_t end = std::partition(moves + rank, moves + items.size(), ties) - moves;
    if (end - first > 1)
      tasks_.push_back({{{items.first + first, items.first + end}, rank - first}, task.word + 1});
  }

  const PackedKey& key_;
  size_t n_;
  std::unique_ptr<uint64_t[]> words_;
  std::unique_ptr<int64_t[]> moves_;
  std::vector<Task> tasks_;  // a stack, since keys may have more words than calls can nest
};

}  // namespace

void order_by_key(const Buffer& records, const PackedKey& key, const Plan& plan, std::byte* out,
                  int64_t* indices, const jitsort_threads* threads) {
  if (records.len == 0) return;
  const size_t n = records.columns();
  const size_t bytes = records.itemsize;
  const bool sorts = plan.is_a_sort() || n <= kLongestArgsortedRow;
  const size_t batch = sorts ? std::clamp<size_t>(kItemsPerBatch / n, 1, records.rows()) : 1;
  share_rows(records, threads, [&](size_t top, size_t end) {
    RecordOrderer orderer(key, n, batch);
    const auto own_order = indices == nullptr ? uninitialised<int64_t>(n * batch) : nullptr;
    for (size_t first = top; first < end; first += batch) {
      const size_t rows = std::min(batch, end - first);
      int64_t* const order = indices == nullptr ? own_order.get() : indices + first * n;
      sorts ? orderer.sort_rows(records.row(first), rows, order)
            : orderer.follow(plan, records.row(first), order);
      for (size_t i = 0; out != nullptr && i < rows; ++i)
        gather(records.row(first + i), order + i * n, n, bytes, out + (first + i) * n * bytes);
    }
  });
}

PyObject* order_records(const Rows& records, const Rows& fields, PyObject* positions,
                        const WritableRows& out, const WritableRows& indices, bool descending,
                        ThreadCount threads) {
  const Plan plan(Positions(positions, records), records.columns(), kPassesToSelectIndices);
  const PackedKey key({fields.row<const Field>(0), fields.rows()}, records.itemsize, descending);
  {
    const WithoutGil released;
    order_by_key(records, key, plan, static_cast<std::byte*>(out.buf),
                 static_cast<int64_t*>(indices.buf), threads.get());
  }
  return none();
}

}  // namespace jitsort::python
