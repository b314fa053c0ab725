// An array and one of its axes, in the form that the library's calls for any axis take.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "runtime/python/binding.hpp"

namespace jitsort::python {

inline constexpr int kLastAxis = -1;

class Lines {
 public:
  // The axis may be negative. The array must outlive this.
  Lines(const Buffer& array, int axis)
      : data_(array.buf),
        axis_{sizeof axis_, static_cast<size_t>(array.ndim),
              reinterpret_cast<const size_t*>(array.shape), strides_.data(),
              static_cast<size_t>(axis < 0 ? axis + array.ndim : axis)} {
    const int shift = std::countr_zero(static_cast<size_t>(array.itemsize));
    auto steps = reinterpret_cast<uintptr_t>(array.buf);
    for (int d = 0; d < array.ndim; ++d) {
      strides_[d] = array.strides[d] >> shift;
      if (array.shape[d] > 1) steps |= array.strides[d];
    }
    are_aligned_ = array.len == 0 || (steps & (array.itemsize - 1)) == 0;
    const auto items = static_cast<size_t>(array.len) >> shift;
    if (items == length() && strides_[axis_.index] == 1) {
      rows_ = 1;
    } else if (items != 0 && axis_.index + 1 == axis_.dimensions &&
               PyBuffer_IsContiguous(&array, 'C') != 0) {
      rows_ = items / length();
    }
  }
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  [[nodiscard]] size_t length() const { return axis_.shape[axis_.index]; }
  [[nodiscard]] bool are_aligned() const { return are_aligned_; }

  [[nodiscard]] const jitsort_axis* axis() const {
    if (!are_aligned_) throw Error(JITSORT_ERROR_ARGUMENT, "the items are not aligned");
    return &axis_;
  }

  [[nodiscard]] jitsort_status sort(jitsort_type type, jitsort_flags order,
                                    const jitsort_threads* threads) const {
    const size_t n = length();
    if (rows_ == 0) return jitsort_sort_axis(data_, axis(), type, order, threads);
    if (rows_ != 1) return jitsort_sort_rows(data_, rows_, n, n, type, order, threads);
    return threads != nullptr ? jitsort_sort_threaded(data_, n, type, order, threads)
                              : jitsort_sort(data_, n, type, order);
  }

  [[nodiscard]] jitsort_status argsort(void* indices, jitsort_type type, jitsort_flags order,
                                       const jitsort_threads* threads) const {
    const size_t n = length();
    if (rows_ == 0)
      return jitsort_argsort_axis(data_, axis(), indices, JITSORT_I64, type, order, threads);
    if (rows_ == 1) return jitsort_argsort(data_, n, indices, JITSORT_I64, type, order);
    return jitsort_argsort_rows(data_, rows_, n, n, indices, JITSORT_I64, type, order, threads);
  }

  [[nodiscard]] jitsort_status select(size_t first, size_t count, void* out, void* indices,
                                      jitsort_type type, jitsort_flags order,
                                      const jitsort_threads* threads) const {
    // With many rows the cost of entering does not show, and the call for an axis has more kernels.
    constexpr size_t kManyRows = 256;
    return rows_ == 0 || (rows_ >= kManyRows && indices != nullptr)
               ? jitsort_select_axis(data_, axis(), first, count, out, indices, JITSORT_I64, type,
                                     order, threads)
               : jitsort_select_rows(data_, rows_, length(), length(), first, count, out, indices,
                                     JITSORT_I64, type, order, threads);
  }

 private:
  void* data_;
  std::array<ptrdiff_t, PyBUF_MAX_NDIM> strides_;
  jitsort_axis axis_;
  bool are_aligned_;
  size_t rows_ = 0;  // if the lines are rows without gaps, whose calls cost less to enter
};

}  // namespace jitsort::python
