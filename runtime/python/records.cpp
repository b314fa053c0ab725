#include "runtime/python/records.hpp"

#include <algorithm>
#include <cstring>
#include <memory>
#include <type_traits>
#include <vector>

#include "runtime/python/shares.hpp"
#include "runtime/python/sifting.hpp"
#include "runtime/python/tagged_words.hpp"

namespace jitsort::python {
namespace {

// Short rows are packed and sorted this many items at a time, which the second cache holds.
constexpr size_t kItemsPerBatch = 8192;

template <class Item>
class Scratch {
 public:
  // Keeps its contents unless it has to grow.
  Item* room_for(size_t count) {
    if (count > size_) {
      items_ = std::make_unique_for_overwrite<Item[]>(count);
      size_ = count;
    }
    return items_.get();
  }

 private:
  std::unique_ptr<Item[]> items_;
  size_t size_ = 0;
};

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
  RecordOrderer(const PackedKey& key, size_t n) : key_(key), n_(n) {}

  void sort_rows(const std::byte* records, size_t rows, int64_t* order) {
    uint64_t* const words = words_.room_for(rows * n_);
    key_.pack(0, {records, nullptr, rows * n_}, words);
    check(jitsort_argsort_rows(words, rows, n_, n_, order, JITSORT_I64, JITSORT_U64,
                               JITSORT_ASCENDING, nullptr));
    if (key_.words() == 1) return;
    // Breaking ties overwrites the words of the first row, and so of none still to come.
    for (size_t i = 0; i < rows; ++i) {
      note_ties({0, n_}, 1, [&](size_t at) { return words[i * n_ + order[i * n_ + at]]; });
      break_ties(records + i * n_ * key_.record_bytes(), order + i * n_);
    }
  }

  void partition(const Plan& plan, const std::byte* row, int64_t* order) {
    if (const std::optional<Stretch> few = sift(key_, row, {order, n_}, plan.wanted())) {
      ties_.push_back({*few, 0});
      return break_ties(row, order);
    }
    const std::span words(reinterpret_cast<uint64_t*>(order), n_);
    key_.pack(0, {row, nullptr, n_}, words.data());
    const TaggedWords tagged(words);
    plan.follow(order, sizeof *order, JITSORT_U64, JITSORT_ASCENDING, nullptr);
    if (const size_t next_word = tagged.are_whole() ? 1 : 0; next_word < key_.words()) {
      for (const Stretch settled : tagged.with_their_ties(plan.wanted()))
        note_ties(settled, next_word, [&](size_t at) { return tagged.key_at(at); });
    }
    tagged.leave_indices();
    break_ties(row, order);
  }

 private:
  struct Tie {
    Stretch items;
    size_t word;  // the first that may differ
  };

  template <class KeyAt>
  void note_ties(Stretch items, size_t next_word, KeyAt key_at) {
    for (size_t first = items.first, end = first + 1; first < items.end; first = end++) {
      while (end < items.end && key_at(end) == key_at(first)) ++end;
      if (end - first > 1) ties_.push_back({{first, end}, next_word});
    }
  }

  void break_ties(const std::byte* row, int64_t* order) {
    while (!ties_.empty()) {
      const Tie tie = ties_.back();
      ties_.pop_back();
      int64_t* const indices = order + tie.items.first;
      const size_t count = tie.items.size();
      uint64_t* const words = words_.room_for(count);
      int64_t* const moves = moves_.room_for(count);
      key_.pack(tie.word, {row, indices, count}, words);
      check(jitsort_argsort(words, count, moves, JITSORT_I64, JITSORT_U64, JITSORT_ASCENDING));
      if (tie.word + 1 < key_.words())
        note_ties(tie.items, tie.word + 1,
                  [&](size_t at) { return words[moves[at - tie.items.first]]; });
      for (size_t i = 0; i < count; ++i) moves[i] = indices[moves[i]];
      std::copy_n(moves, count, indices);
    }
  }

  const PackedKey& key_;
  size_t n_;
  Scratch<uint64_t> words_;
  Scratch<int64_t> moves_;
  std::vector<Tie> ties_;  // a stack, since keys may have more words than calls can nest
};

}  // namespace

void order_by_key(const Buffer& records, const PackedKey& key, const Plan& plan, std::byte* out,
                  int64_t* indices, const jitsort_threads* threads) {
  if (records.len == 0) return;
  const size_t n = records.columns();
  const size_t bytes = records.itemsize;
  const bool sorts = plan.is_a_sort();
  const size_t batch = sorts ? std::clamp<size_t>(kItemsPerBatch / n, 1, records.rows()) : 1;
  share_rows(records, threads, [&](size_t top, size_t end) {
    RecordOrderer orderer(key, n);
    Scratch<int64_t> own_order;
    for (size_t first = top; first < end; first += batch) {
      const size_t rows = std::min(batch, end - first);
      int64_t* const order =
          indices == nullptr ? own_order.room_for(rows * n) : indices + first * n;
      sorts ? orderer.sort_rows(records.row(first), rows, order)
            : orderer.partition(plan, records.row(first), order);
      for (size_t i = 0; out != nullptr && i < rows; ++i)
        gather(records.row(first + i), order + i * n, n, bytes, out + (first + i) * n * bytes);
    }
  });
}

PyObject* order_records(const Rows& records, const Rows& fields, PyObject* positions,
                        const WritableRows& out, const WritableRows& indices, bool descending,
                        ThreadCount threads) {
  const Plan plan(Positions(positions, records), records.columns(), kCostsWithIndices);
  const PackedKey key({fields.row<const Field>(0), fields.rows()}, records.itemsize, descending);
  {
    const WithoutGil released;
    order_by_key(records, key, plan, static_cast<std::byte*>(out.buf),
                 static_cast<int64_t*>(indices.buf), threads.get());
  }
  return none();
}

}  // namespace jitsort::python
