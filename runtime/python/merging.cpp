// The merge of two rows.
#include "runtime/python/binding.hpp"

namespace jitsort::python {

PyObject* merge(const Rows& first, const Rows& second, int type, const WritableRows& out,
                bool descending) {
  {
    const WithoutGil released;
    check(jitsort_merge(first.buf, first.columns(), second.buf, second.columns(), out.buf, type,
                        flags_for(descending)));
  }
  return none();
}

}  // namespace jitsort::python
