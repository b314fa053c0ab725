// Item types and errors. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/jitsort.h>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <iterator>
#include <ranges>
#include <stdexcept>
#include <type_traits>

namespace jitsort {

template <class K, class V>
struct Pair {
  K key;
  V value;
};

// The bits of an IEEE half-precision number, and of a bfloat16.
struct Float16 {
  uint16_t bits;
};
struct BFloat16 {
  uint16_t bits;
};

__extension__ using UInt128 = unsigned __int128;

enum class Order { ascending = JITSORT_ASCENDING, descending = JITSORT_DESCENDING };

enum class Type : jitsort_type {
  u16 = JITSORT_U16,
  i16 = JITSORT_I16,
  u32 = JITSORT_U32,
  i32 = JITSORT_I32,
  u64 = JITSORT_U64,
  i64 = JITSORT_I64,
  f32 = JITSORT_F32,
  f64 = JITSORT_F64,
  kv32 = JITSORT_KV32,
  kvi32 = JITSORT_KVI32,
  kvf32 = JITSORT_KVF32,
  kv64 = JITSORT_KV64,
  kvi64 = JITSORT_KVI64,
  kvf64 = JITSORT_KVF64,
  kv32_64 = JITSORT_KV32_64,
  kvi32_64 = JITSORT_KVI32_64,
  kvf32_64 = JITSORT_KVF32_64,
  f16 = JITSORT_F16,
  bf16 = JITSORT_BF16,
  u8 = JITSORT_U8,
  i8 = JITSORT_I8,
  u128 = JITSORT_U128,
};

// The library exports only C, so no file can be the home of this vtable.
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wweak-vtables"
#endif
class Error : public std::runtime_error {
 public:
  Error(jitsort_status status, const char* message)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] jitsort_status status() const noexcept { return status_; }

 private:
  jitsort_status status_;
};
#ifdef __clang__
#pragma clang diagnostic pop
#endif

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void raise(jitsort_status status) {
  throw Error(status, jitsort_last_error());
}

inline void check(jitsort_status status) {
  if (status != JITSORT_OK) raise(status);
}

template <class K>
constexpr Type by_kind(Type unsigned_key, Type signed_key, Type float_key) {
  if (std::is_floating_point_v<K>) return float_key;
  return std::is_signed_v<K> ? signed_key : unsigned_key;
}

template <class T>
concept Word = sizeof(T) == 4 || sizeof(T) == 8;

template <class T>
struct TypeOf {};

template <>
struct TypeOf<Float16> : std::integral_constant<Type, Type::f16> {};
template <>
struct TypeOf<BFloat16> : std::integral_constant<Type, Type::bf16> {};
template <>
struct TypeOf<UInt128> : std::integral_constant<Type, Type::u128> {};

// The compiler's own, where it has them.
#if defined(__FLT16_MAX__) && (defined(__x86_64__) || defined(__clang__) || __GNUC__ >= 13)
__extension__ using NativeFloat16 = _Float16;
template <>
struct TypeOf<NativeFloat16> : TypeOf<Float16> {};
#endif
#if defined(__BFLT16_MAX__)
template <>
struct TypeOf<__bf16> : TypeOf<BFloat16> {};
#endif

template <class K>
requires(std::is_integral_v<K> && sizeof(K) == 1 && !std::is_same_v<K, bool>) struct TypeOf<K> {
  static constexpr Type value = std::is_signed_v<K> ? Type::i8 : Type::u8;
};

template <class K>
requires(std::is_integral_v<K> && sizeof(K) == 2) struct TypeOf<K> {
  static constexpr Type value = std::is_signed_v<K> ? Type::i16 : Type::u16;
};

template <Word K>
requires std::is_arithmetic_v<K>
struct TypeOf<K> {
  static constexpr Type value = sizeof(K) == 4 ? by_kind<K>(Type::u32, Type::i32, Type::f32)
                                               : by_kind<K>(Type::u64, Type::i64, Type::f64);
};

// The size test excludes an 8-byte value of lesser alignment, which would make a 12-byte pair.
template <Word K, Word V>
requires(std::is_arithmetic_v<K>&& std::is_trivially_copyable_v<V> &&
         sizeof(Pair<K, V>) != 12) struct TypeOf<Pair<K, V>> {
  static constexpr Type value = sizeof(K) == 8 ? by_kind<K>(Type::kv64, Type::kvi64, Type::kvf64)
                                : sizeof(V) == 4
                                    ? by_kind<K>(Type::kv32, Type::kvi32, Type::kvf32)
                                    : by_kind<K>(Type::kv32_64, Type::kvi32_64, Type::kvf32_64);
};

template <class T>
inline constexpr jitsort_type raw_type = static_cast<jitsort_type>(TypeOf<T>::value);

constexpr jitsort_flags raw(Order order) { return static_cast<jitsort_flags>(order); }

template <class Range>
concept Contiguous = std::ranges::contiguous_range<Range> && std::ranges::sized_range<Range>;

template <class Range>
using ElementOf = std::remove_reference_t<std::ranges::range_reference_t<Range>>;

// Keeps a callback's exception out of the C frames, and throws it once they have returned.
template <class Function>
struct Callback {
  Function function;
  std::exception_ptr thrown;

  template <class... Args>
  void operator()(Args... args) noexcept {
    try {
      if (!thrown) function(args...);
    } catch (...) {
      thrown = std::current_exception();
    }
  }

  void finish(jitsort_status status) const {
    if (thrown) std::rethrow_exception(thrown);
    check(status);
  }
};

}  // namespace detail

// A number of 8 to 128 bits, or a Pair of a 32- or 64-bit number and a 32- or 64-bit value.
template <class T>
concept Sortable = !std::is_const_v<T> && requires {
  detail::TypeOf<T>::value;
};

template <Sortable T>
inline constexpr Type type_of = detail::TypeOf<T>::value;

template <class Iterator>
concept SortableIterator = std::contiguous_iterator<Iterator> &&
    Sortable<std::remove_reference_t<std::iter_reference_t<Iterator>>>;

template <class Range>
concept SortableRange = detail::Contiguous<Range> && Sortable<detail::ElementOf<Range>>;

}  // namespace jitsort
