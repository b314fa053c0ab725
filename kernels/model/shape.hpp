// Items as C++ sees them. Signedness and direction are data (OrdinalMap), so code is compiled only
// per layout, and once more for floats.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "kernels/model/key_order.hpp"

namespace jitsort {

template <class Key, size_t kBytes>
struct Record {
  Key key;
  Key value;
};

template <class Key>
struct Record<Key, sizeof(Key)> {
  Key key;
};

// The gap is a member so that it is copied too.
template <>
struct Record<uint32_t, 16> {
  uint32_t key;
  uint32_t gap;
  uint64_t value;
};

template <class KeyBits, size_t kBytes, bool kIsFloat>
struct Shape {
  using Key = KeyBits;
  using Rec = Record<Key, kBytes>;
  static_assert(sizeof(Rec) == kBytes);

  static constexpr bool kFloating = kIsFloat;
  static constexpr Item kSomeItem = std::ranges::find_if(kItems, [](const ItemLayout& type) {
                                      return type.key_bytes == sizeof(Key) &&
                                             type.bytes == kBytes &&
                                             (type.kind == KeyKind::floating) == kIsFloat;
                                    })->id;

  explicit Shape(OrdinalMap map)
      : flip_(static_cast<Key>(map.flip)), bias_(static_cast<Key>(map.bias)) {}

  [[nodiscard]] Key ordinal_of(const Rec& item) const {
    return static_cast<Key>((flip_negative(item.key) ^ flip_) + bias());
  }
  [[nodiscard]] Key key_of(Key ordinal) const {
    return flip_negative(static_cast<Key>(ordinal - bias()) ^ flip_);
  }
  bool operator()(const Rec& a, const Rec& b) const { return ordinal_of(a) < ordinal_of(b); }

 private:
  // 16-bit floats come in two formats.
  [[nodiscard]] Key bias() const {
    if constexpr (!kIsFloat) return 0;
    return sizeof(Key) == 2 ? bias_ : static_cast<Key>(-nans_per_sign(sizeof(Key)));
  }

  static Key flip_negative(Key key) {
    if constexpr (!kIsFloat) return key;
    const auto sign = static_cast<std::make_signed_t<Key>>(key) >> (8 * sizeof(Key) - 1);
    return key ^ (static_cast<Key>(sign) >> 1);
  }

  Key flip_;
  Key bias_;
};

// Calls visitor.operator()<Shape>() for the item's shape.
template <class Visitor>
constexpr auto visit_shape(Item item, Visitor visitor) {
  const ItemLayout& layout = layout_of(item);
  const auto with_layout = [&]<class Key, size_t kBytes>() {
    return layout.kind == KeyKind::floating
               ? visitor.template operator()<Shape<Key, kBytes, true>>()
               : visitor.template operator()<Shape<Key, kBytes, false>>();
  };
  if (layout.key_bytes == 2) return with_layout.template operator()<uint16_t, 2>();
  if (layout.key_bytes == 8) {
    return layout.bytes == 8 ? with_layout.template operator()<uint64_t, 8>()
                             : with_layout.template operator()<uint64_t, 16>();
  }
  if (layout.bytes == 4) return with_layout.template operator()<uint32_t, 4>();
  return layout.bytes == 8 ? with_layout.template operator()<uint32_t, 8>()
                           : with_layout.template operator()<uint32_t, 16>();
}

}  // namespace jitsort
