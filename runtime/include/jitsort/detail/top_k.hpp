// The first k of data in chunks. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/types.hpp>
#include <utility>
#include <vector>

namespace jitsort {

// Keeps the k largest of all the items that it is given, with their indices; with Order::ascending,
// the k smallest. Among equal keys the lower index wins. After a move, its calls throw Error.
template <class T>
class TopKAccumulator {
  static_assert(detail::is_sortable<T>, "jitsort::TopKAccumulator takes a number or a Pair");

 public:
  struct Result {
    std::vector<T> items;
    std::vector<uint64_t> indices;
  };

  explicit TopKAccumulator(size_t k, Order order = Order::descending) {
    detail::check(jitsort_top_k_create(k, detail::raw_type<T>, detail::raw(order), &raw_));
  }
  TopKAccumulator(TopKAccumulator&& other) noexcept
      : raw_(std::exchange(other.raw_, nullptr)), next_index_(other.next_index_) {}
  TopKAccumulator& operator=(TopKAccumulator&& other) noexcept {
    std::swap(raw_, other.raw_);
    std::swap(next_index_, other.next_index_);
    return *this;
  }
  TopKAccumulator(const TopKAccumulator&) = delete;
  TopKAccumulator& operator=(const TopKAccumulator&) = delete;
  ~TopKAccumulator() { jitsort_top_k_destroy(raw_); }

  // data[i] gets the index first_index + i.
  void add(const T* data, size_t n, uint64_t first_index) {
    detail::check(jitsort_top_k_add(raw_, data, n, first_index));
    if (n != 0) count_up_to(first_index + n);
  }
  // The indices go on from the highest so far.
  void add(const T* data, size_t n) { add(data, n, next_index_); }

  template <class Range, detail::If<detail::is_key_range<Range>> = 0>
  void add(const Range& range, uint64_t first_index) {
    add(detail::first_of(range), detail::size_of(range), first_index);
  }
  template <class Range, detail::If<detail::is_key_range<Range>> = 0>
  void add(const Range& range) {
    add(range, next_index_);
  }

  // `other` has the same order, and at least as large a k.
  void merge(const TopKAccumulator& other) {
    detail::check(jitsort_top_k_merge(raw_, other.raw_));
    count_up_to(other.next_index_);
  }

  // k, or fewer if fewer have been added.
  [[nodiscard]] size_t size() const { return result(nullptr, nullptr); }

  // Writes size() items and indices, in order, and returns that number. Either may be null.
  size_t result(T* out, uint64_t* indices) const {
    size_t count = 0;
    detail::check(jitsort_top_k_get(raw_, out, indices, &count));
    return count;
  }
  [[nodiscard]] Result result() const {
    Result best{std::vector<T>(size()), std::vector<uint64_t>(size())};
    result(best.items.data(), best.indices.data());
    return best;
  }

 private:
  void count_up_to(uint64_t index) { next_index_ = index > next_index_ ? index : next_index_; }

  jitsort_top_k* raw_ = nullptr;
  uint64_t next_index_ = 0;
};

}  // namespace jitsort
