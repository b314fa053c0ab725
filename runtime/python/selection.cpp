// The items at some ranks of each line, and quantiles.
#include "runtime/python/binding.hpp"
#include "runtime/python/lines.hpp"

namespace jitsort::python {
namespace {

// Reads a float, or an array of float64, as the `q` of a call.
class Quantiles {
 public:
  Quantiles(PyObject* q, int method, bool skip_nans, int out_type)
      : many_(PyFloat_CheckExact(q) ? Py_None : q),
        one_(many_.buf == nullptr ? PyFloat_AsDouble(q) : 0),
        options_{sizeof options_,
                 many_.buf == nullptr ? &one_ : many_.row<const double>(0),
                 many_.buf == nullptr ? 1 : many_.columns(),
                 method,
                 out_type,
                 skip_nans ? 1 : 0,
                 /*numpy_infinities=*/1,
                 &empty_count_} {}

  [[nodiscard]] const jitsort_quantiles* get() const { return &options_; }
  [[nodiscard]] size_t empty_count() const { return empty_count_; }

 private:
  Rows many_;
  double one_;
  size_t empty_count_ = 0;
  jitsort_quantiles options_;
};

}  // namespace

PyObject* select_ranks(const StridedArray& array, int type, int axis, Py_ssize_t first,
                       Py_ssize_t count, const WritableRows& values, const WritableRows& indices,
                       bool descending, ThreadCount threads) {
  const Lines lines(array, axis);
  {
    const WithoutGil released;
    check(lines.select(first, count, values.buf, indices.buf, type, flags_for(descending),
                       threads.get()));
  }
  return none();
}

PyObject* quantiles(const StridedArray& array, int type, int axis, PyObject* q, int method,
                    bool skip_nans, const WritableRows& out, int out_type, ThreadCount threads) {
  const Lines lines(array, axis);
  Quantiles wanted(q, method, skip_nans, out_type);
  {
    const WithoutGil released;
    check(jitsort_quantiles_axis(array.buf, lines.axis(), wanted.get(), out.buf, type,
                                 threads.get()));
  }
  return PyLong_FromSize_t(wanted.empty_count());
}

PyObject* quantiles_segments(const Rows& array, int type, const Rows& offsets, int offset_type,
                             PyObject* q, int method, bool skip_nans, const WritableRows& out,
                             int out_type, ThreadCount threads) {
  Quantiles wanted(q, method, skip_nans, out_type);
  size_t rows = 1;
  for (int d = 0; d + 1 < array.ndim; ++d) rows *= array.shape[d];
  {
    const WithoutGil released;
    for (size_t i = 0; i < rows; ++i) {
      check(jitsort_quantiles_segments(array.row(i), array.columns(), offsets.buf, offset_type,
                                       offsets.columns() - 1, wanted.get(),
                                       out.row(i * wanted.get()->count), type, threads.get()));
    }
  }
  return none();
}

}  // namespace jitsort::python
