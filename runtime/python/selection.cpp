// partition, top_k and median.
#include <cmath>
#include <memory>
#include <span>
#include <vector>

#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

// Rows up to this length share vectors in a sort, which then beats selecting in each.
constexpr size_t kLongestSortedRow = 48;

struct Row {
  std::byte* items;
  size_t item_bytes;
  jitsort_type type;
  jitsort_flags order;

  // The ranks rise, and lie from `first` up to `end`. Halving them takes O(n log ranks).
  void select(size_t first, size_t end, std::span<const size_t> ranks) const {
    if (ranks.empty()) return;
    const size_t middle = ranks.size() / 2;
    const size_t rank = ranks[middle];
    check(jitsort_select(items + first * item_bytes, end - first, rank - first, type, order));
    select(first, rank, ranks.first(middle));
    select(rank + 1, end, ranks.subspan(middle + 1));
  }
};

std::vector<size_t> rising_ranks(PyObject* positions, size_t n) {
  std::vector<size_t> ranks(PyList_Size(positions));
  for (size_t i = 0; i < ranks.size(); ++i) {
    const Py_ssize_t position = integer_of(PyList_GetItem(positions, static_cast<Py_ssize_t>(i)));
    ranks[i] = position < 0 ? position + n : position;
  }
  std::sort(ranks.begin(), ranks.end());
  ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
  return ranks;
}

// Without an early exit, so that it is vectorised.
template <class Key>
bool has_nan(const Key* keys, size_t n) {
  Key found = 0;
  for (size_t i = 0; i < n; ++i) found = std::isnan(keys[i]) ? Key{1} : found;
  return found != 0;
}

// As NumPy's: the mean of two middle items, a double for integers, and NaN if the row has one.
template <class Key>
void write_medians(const Buffer& array, void* out, jitsort_type type,
                   const jitsort_threads* threads) {
  using Median = std::conditional_t<std::is_same_v<Key, float>, float, double>;
  auto* const medians = static_cast<Median*>(out);
  const size_t rows = array.rows();
  const size_t n = array.columns();
  const size_t middles = 2 - n % 2;
  const bool is_direct = std::is_floating_point_v<Key> && middles == 1;
  const auto picked = is_direct ? nullptr : std::make_unique_for_overwrite<Key[]>(rows * middles);
  check(jitsort_select_rows(array.buf, rows, n, n, (n - 1) / 2, middles,
                            is_direct ? out : picked.get(), nullptr, 0, type, JITSORT_ASCENDING,
                            threads));
  const Key* const middle = is_direct ? static_cast<Key*>(out) : picked.get();
  for (size_t i = 0; i < rows; ++i) {
    const Median low = Median{0} + static_cast<Median>(middle[i * middles]);  // never -0.0
    medians[i] = middles == 1 ? low : (low + static_cast<Median>(middle[2 * i + 1])) / 2;
  }
  if constexpr (std::is_floating_point_v<Key>) {
    const auto* const keys = static_cast<const Key*>(array.buf);
    if (!has_nan(keys, rows * n)) return;
    for (size_t i = 0; i < rows; ++i) {
      if (has_nan(keys + i * n, n)) medians[i] = NAN;
    }
  }
}

auto median_writer(jitsort_type type) {
  switch (type) {
    case JITSORT_U8: return &write_medians<uint8_t>;
    case JITSORT_I8: return &write_medians<int8_t>;
    case JITSORT_U16: return &write_medians<uint16_t>;
    case JITSORT_I16: return &write_medians<int16_t>;
    case JITSORT_U32: return &write_medians<uint32_t>;
    case JITSORT_I32: return &write_medians<int32_t>;
    case JITSORT_U64: return &write_medians<uint64_t>;
    case JITSORT_I64: return &write_medians<int64_t>;
    case JITSORT_F32: return &write_medians<float>;
    case JITSORT_F64: return &write_medians<double>;
    default: throw Error(JITSORT_ERROR_ARGUMENT, "this type has no median");
  }
}

}  // namespace

PyObject* partition(const WritableRows& array, int type, PyObject* positions, bool descending) {
  const jitsort_flags order = flags_for(descending);
  const std::vector<size_t> ranks = rising_ranks(positions, array.columns());
  {
    const WithoutGil released;
    const size_t n = array.columns();
    if (n <= kLongestSortedRow && array.rows() > 1 && !ranks.empty()) {
      check(jitsort_sort_rows(array.buf, array.rows(), n, n, type, order, nullptr));
    } else {
      for (size_t i = 0; i < array.rows(); ++i) {
        Row{array.row(i), static_cast<size_t>(array.itemsize), type, order}.select(0, n, ranks);
      }
    }
  }
  return none();
}

PyObject* top_k(const Rows& array, int type, const WritableRows& values,
                const WritableRows& indices, bool descending, ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  {
    const WithoutGil released;
    check(jitsort_select_rows(array.buf, array.rows(), array.columns(), array.columns(), 0,
                              values.columns(), values.buf, indices.buf, JITSORT_I64, type, order,
                              threads.get()));
  }
  return none();
}

PyObject* median(const Rows& array, int type, const WritableRows& medians, ThreadCount threads) {
  {
    const WithoutGil released;
    median_writer(type)(array, medians.buf, type, threads.get());
  }
  return none();
}

}  // namespace jitsort::python
