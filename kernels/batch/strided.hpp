#pragma once

#include <compare>
#include <cstddef>
#include <iterator>

namespace jitsort {

// An iterator down a column.
template <class Rec>
class Strided {
 public:
  using iterator_category = std::random_access_iterator_tag;
  using value_type = Rec;
  using difference_type = ptrdiff_t;
  using pointer = Rec*;
  using reference = Rec&;

  Strided(Rec* top, ptrdiff_t stride, ptrdiff_t row = 0) : top_(top), stride_(stride), row_(row) {}

  Rec& operator[](ptrdiff_t rows) const { return top_[(row_ + rows) * stride_]; }
  Rec& operator*() const { return (*this)[0]; }
  Strided operator+(ptrdiff_t rows) const { return {top_, stride_, row_ + rows}; }
  Strided operator-(ptrdiff_t rows) const { return *this + -rows; }
  ptrdiff_t operator-(const Strided& other) const { return row_ - other.row_; }
  Strided& operator++() { return *this = *this + 1; }
  Strided& operator--() { return *this = *this - 1; }
  bool operator==(const Strided& other) const { return row_ == other.row_; }
  bool operator<(const Strided& other) const { return row_ < other.row_; }

 private:
  Rec* top_;
  ptrdiff_t stride_;
  ptrdiff_t row_;
};

}  // namespace jitsort
