// partition and argpartition of numbers.
#include "runtime/python/binding.hpp"
#include "runtime/python/plan.hpp"
#include "runtime/python/records.hpp"
#include "runtime/python/shares.hpp"

namespace jitsort::python {
namespace {

// Rows up to this length share vectors in a sort, which then beats selecting in each.
constexpr size_t kLongestSortedRow = 48;

// What a selection costs beside a sort. Bytes are sorted by counting, which nothing beats.
constexpr size_t passes_to_select(size_t item_bytes) { return item_bytes == 1 ? 64 : 6; }

void sort_whole(const Buffer& array, jitsort_type type, jitsort_flags order,
                const jitsort_threads* threads) {
  const size_t n = array.columns();
  check(array.rows() != 1 ? jitsort_sort_rows(array.buf, array.rows(), n, n, type, order, threads)
        : threads != nullptr ? jitsort_sort_threaded(array.buf, n, type, order, threads)
                             : jitsort_sort(array.buf, n, type, order));
}

void follow(const Plan& plan, const Buffer& array, jitsort_type type, jitsort_flags order,
            const jitsort_threads* threads) {
  const jitsort_threads* const within_row = array.rows() == 1 ? threads : nullptr;
  share_rows(array, threads, [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      for (const auto& [items, rank] : plan.steps()) {
        std::byte* const start = array.row(i) + items.first * array.itemsize;
        check(rank ? jitsort_select(start, items.size(), *rank, type, order)
                   : jitsort_sort_threaded(start, items.size(), type, order, within_row));
      }
    }
  });
}

Field as_field(jitsort_type type, Py_ssize_t bytes) {
  // The names start with NumPy's letters, but for "bf16".
  return {0, bytes, type == JITSORT_BF16 ? 'E' : *jitsort_type_name(type), 0};
}

void argselect_rows(const Buffer& keys, size_t rank, const Buffer& indices, jitsort_type type,
                    jitsort_flags order, const jitsort_threads* threads) {
  share_rows(keys, threads, [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      check(jitsort_argselect(keys.row(i), keys.columns(), rank, indices.row(i), JITSORT_I64, type,
                              order));
    }
  });
}

}  // namespace

PyObject* partition(const WritableRows& array, int type, PyObject* positions, bool descending,
                    ThreadCount threads) {
  const jitsort_flags order = flags_for(descending);
  const Positions wanted(positions, array);
  if (wanted.stretches().empty()) return none();
  {
    const WithoutGil released;
    if (array.columns() <= kLongestSortedRow) {
      sort_whole(array, type, order, threads.get());
    } else {
      const Plan plan(wanted, array.columns(), passes_to_select(array.itemsize));
      plan.is_a_sort() ? sort_whole(array, type, order, threads.get())
                       : follow(plan, array, type, order, threads.get());
    }
  }
  return none();
}

PyObject* argpartition(const Rows& keys, int type, PyObject* positions, const WritableRows& indices,
                       bool descending, ThreadCount threads) {
  const Positions wanted(positions, keys);
  const size_t n = keys.columns();
  if (n <= kLongestArgsortedRow) return argsort(keys, type, indices, descending, threads);
  const Plan plan(wanted, n, kPassesToSelectIndices);
  if (plan.is_a_sort()) return argsort(keys, type, indices, descending, threads);
  {
    const WithoutGil released;
    const std::optional<size_t> only =
        plan.steps().size() == 1 ? plan.steps()[0].rank : std::nullopt;
    if (only) {
      argselect_rows(keys, *only, indices, type, flags_for(descending), threads.get());
    } else {
      const Field field = as_field(type, keys.itemsize);
      order_by_key(keys, PackedKey({&field, 1}, keys.itemsize, descending), plan, nullptr,
                   indices.row<int64_t>(0), threads.get());
    }
  }
  return none();
}

}  // namespace jitsort::python
