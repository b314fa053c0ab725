// top_k and median.
#include <cmath>
#include <memory>
#include <type_traits>

#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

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
