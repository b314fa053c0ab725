// Scans for keys that tie but differ in their bits. NumPy's max would cost a short call several
// times its sort.
#include <cstdint>
#include <span>

#include "runtime/python/binding.hpp"

namespace jitsort::python {
namespace {

// Finds -0.0, or a NaN other than NumPy's. Only top bits are tested, which any vector can do.
template <class Bits, int kFractionBits>
bool has_odd_float(const Buffer& array) {
  constexpr Bits kSign = Bits{1} << (8 * sizeof(Bits) - 1);
  constexpr Bits kInfinity = kSign - (Bits{1} << kFractionBits);
  constexpr Bits kNan = kInfinity | Bits{1} << (kFractionBits - 1);
  Bits found = 0;
  for (const Bits bits : std::span(array.row<const Bits>(0), array.len / sizeof(Bits))) {
    const Bits magnitude = bits & ~kSign;
    const Bits from_nan = bits ^ kNan;
    found |= (bits & (magnitude - 1)) | ((kInfinity - magnitude) & (from_nan | -from_nan));
  }
  return (found & kSign) != 0;
}

auto odd_float_finder(jitsort_type type) {
  switch (type) {
    case JITSORT_BF16: return &has_odd_float<uint16_t, 7>;
    case JITSORT_F16: return &has_odd_float<uint16_t, 10>;
    case JITSORT_F32: return &has_odd_float<uint32_t, 23>;
    case JITSORT_F64: return &has_odd_float<uint64_t, 52>;
    default: throw Error(JITSORT_ERROR_ARGUMENT, "this type is no float");
  }
}

}  // namespace

PyObject* has_byte_above_one(const Rows& array) {
  uint8_t bits = 0;
  {
    const WithoutGil released;
    for (const uint8_t byte : std::span(static_cast<const uint8_t*>(array.buf), array.len))
      bits |= byte;
  }
  return boolean(bits > 1);
}

PyObject* has_odd_zero_or_nan(const Rows& array, int type) {
  bool is_found = false;
  {
    const WithoutGil released;
    is_found = odd_float_finder(type)(array);
  }
  return boolean(is_found);
}

}  // namespace jitsort::python
