// partition and argpartition of numbers.
#include <utility>

#include "runtime/python/binding.hpp"
#include "runtime/python/lines.hpp"
#include "runtime/python/plan.hpp"
#include "runtime/python/records.hpp"
#include "runtime/python/shares.hpp"

namespace jitsort::python {
namespace {

// Rows up to this length share vectors in a sort, which then beats selecting in each.
constexpr size_t kLongestSortedRow = 48;

// Narrow keys have few values, so their sort has few levels. Bytes are sorted by counting.
constexpr Costs costs_for(size_t item_bytes) {
  return {item_bytes == 1 ? 128U : item_bytes == 2 ? 10U : 3U, 0};
}

void sort_whole(const Buffer& array, jitsort_type type, jitsort_flags order,
                const jitsort_threads* threads) {
  check(Lines(array, kLastAxis).sort(type, order, threads));
}

void follow(const Plan& plan, const Buffer& array, jitsort_type type, jitsort_flags order,
            const jitsort_threads* threads) {
  const jitsort_threads* const within_row = array.rows() == 1 ? threads : nullptr;
  share_rows(array, threads, [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i)
      plan.follow(array.row(i), array.itemsize, type, order, within_row);
  });
}

Field as_field(jitsort_type type, Py_ssize_t bytes) {
  // The names start with NumPy's letters, but for "bf16".
  return {0, bytes, type == JITSORT_BF16 ? 'E' : *jitsort_type_name(type), 0};
}

}  // namespace

PyObject* partition(const WritableRows& array, int type, PyObject* positions, bool descending,
                    ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  Positions wanted(positions, array);
  if (wanted.stretches().empty()) return none();
  {
    const WithoutGil released;
    if (array.columns() <= kLongestSortedRow) {
      sort_whole(array, type, order, threads.get());
    } else {
      const Plan plan(std::move(wanted), array.columns(), costs_for(array.itemsize));
      plan.is_a_sort() ? sort_whole(array, type, order, threads.get())
                       : follow(plan, array, type, order, threads.get());
    }
  }
  return none();
}

PyObject* argpartition(const Rows& keys, int type, PyObject* positions, const WritableRows& indices,
                       bool descending, ThreadCount threads) {
  const Plan plan(Positions(positions, keys), keys.columns(), kCostsWithIndices);
  if (plan.is_a_sort()) {
    const WithoutGil released;
    check(Lines(keys, kLastAxis).argsort(indices.buf, type, flags_for(descending), threads.get()));
  } else {
    const Field field = as_field(type, keys.itemsize);
    const PackedKey key({&field, 1}, keys.itemsize, descending);
    const WithoutGil released;
    order_by_key(keys, key, plan, nullptr, indices.row<int64_t>(0), threads.get());
  }
  return none();
}

PyObject* has_positions(PyObject* positions, Py_ssize_t n) {
  return boolean(!Positions(positions, n).stretches().empty());
}

}  // namespace jitsort::python
