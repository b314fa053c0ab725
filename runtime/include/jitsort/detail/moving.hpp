// Moves items of any type. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <cstring>
#include <jitsort/detail/language.hpp>
#include <new>
#include <tuple>

namespace jitsort::detail {

// Memory for one call. A short array gets it from the stack.
class Scratch {
 public:
  static constexpr size_t kAlignment = 16;

  explicit Scratch(size_t bytes)
      : data_(bytes <= sizeof stack_ ? stack_ : ::operator new(bytes, std::nothrow)) {}
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    if (data_ != stack_) ::operator delete(data_);
  }

  static constexpr size_t aligned(size_t bytes) { return (bytes + kAlignment - 1) & -kAlignment; }

  [[nodiscard]] bool is_missing() const { return data_ == nullptr; }

  template <class T>
  [[nodiscard]] T* at(size_t offset) const {
    return static_cast<T*>(static_cast<void*>(static_cast<char*>(data_) + offset));
  }

 private:
  alignas(kAlignment) unsigned char stack_[4096];
  void* data_;
};

// Pairs and tuples have assignments of their own, which do no more than their fields' do.
template <class T>
inline constexpr bool moves_as_bytes = std::is_trivially_copyable_v<T>;
template <class First, class Second>
inline constexpr bool moves_as_bytes<std::pair<First, Second>> =
    moves_as_bytes<First>&& moves_as_bytes<Second>;
template <class... Fields>
inline constexpr bool moves_as_bytes<std::tuple<Fields...>> = (moves_as_bytes<Fields> && ...);

template <class T>
[[gnu::always_inline]] inline void copy_item(void* to, const void* from) {
  std::memcpy(to, from, sizeof(T));
}

namespace swapping {
using std::swap;

template <class Iterator>
using Swap = decltype(swap(*std::declval<Iterator&>(), *std::declval<Iterator&>()));

template <class Iterator>
constexpr void swap_referents(Iterator a, Iterator b) {
  swap(*a, *b);
}
}  // namespace swapping

#if JITSORT_DETAIL_CXX20
template <class Iterator>
using RangesSwap =
    decltype(std::ranges::iter_swap(std::declval<Iterator&>(), std::declval<Iterator&>()));
#else
template <class Iterator>
using RangesSwap = swapping::Swap<Iterator>;
#endif

template <class Iterator>
inline constexpr bool can_swap =
    compiles<RangesSwap, Iterator> || compiles<swapping::Swap, Iterator>;

template <class Iterator>
inline constexpr bool can_move =
    !std::is_const_v<ItemOf<Iterator>> &&
    (can_swap<Iterator> || (gives_objects<Iterator> && moves_as_bytes<ItemOf<Iterator>>));

template <class Iterator>
[[gnu::always_inline]] constexpr void swap_items(Iterator a, Iterator b) {
  using Item = ItemOf<Iterator>;
#if JITSORT_DETAIL_CXX20
  if constexpr (compiles<RangesSwap, Iterator>) return std::ranges::iter_swap(a, b);
#endif
  if constexpr (compiles<swapping::Swap, Iterator>) {
    swapping::swap_referents(a, b);
  } else if constexpr (!can_swap<Iterator>) {
    // Such as a struct with a const member.
    unsigned char held[sizeof(Item)]{};
    copy_item<Item>(held, std::addressof(*a));
    std::memmove(static_cast<void*>(std::addressof(*a)), std::addressof(*b), sizeof(Item));
    copy_item<Item>(std::addressof(*b), held);
  }
}

template <class T>
inline constexpr bool moves_safely =
    std::is_nothrow_move_constructible_v<T>&& std::is_nothrow_move_assignable_v<T> &&
    alignof(T) <= Scratch::kAlignment;

// Gathering moves each item twice, with no step waiting for another. Swapping along the cycles of a
// permutation suits any other item.
template <class Iterator, class T = ItemOf<Iterator>>
inline constexpr bool is_gathered = gives_objects<Iterator> &&
                                    (moves_safely<T> ||
                                     (moves_as_bytes<T> && std::is_pointer_v<Iterator>));

// Puts at each place i the item that source(i) points to. `spare` has room for n items.
template <class Iterator, class Source>
void gather(Iterator first, size_t n, void* spare, Source source) {
  using T = ItemOf<Iterator>;
  const auto slot = [spare](size_t i) -> void* {
    return static_cast<char*>(spare) + i * sizeof(T);
  };
  if constexpr (moves_as_bytes<T> && std::is_pointer_v<Iterator>) {
    // The block copy comes first: its wide loads would wait for items that were just written.
    std::memcpy(spare, static_cast<void*>(first), n * sizeof(T));
    for (size_t i = 0; i < n; ++i)
      copy_item<T>(first + i, slot(static_cast<size_t>(source(i) - first)));
  } else {
    // Never as bytes: the item may be the base of an object that has members in its padding.
    for (size_t i = 0; i < n; ++i) ::new (slot(i)) T(std::move(*source(i)));
    for (size_t i = 0; i < n; ++i, ++first) {
      T* const moved = std::launder(static_cast<T*>(slot(i)));
      *first = std::move(*moved);
      moved->~T();
    }
  }
}

// As swap_along_cycles below, for items that move safely, with one move for each. A walker takes an
// item out, fills its place, then fills the place of that filler, and so on, until it needs an item
// that has been taken out. Several take turns, so that none waits for memory.
template <class Iterator>
void move_along_cycles(Iterator first, size_t n, size_t* sources) {
  using T = ItemOf<Iterator>;
  constexpr size_t kWalkers = 16;
  // A source of n + i says that the place's item is held[i], and this that it has moved on.
  constexpr size_t kGone = SIZE_MAX;
  struct Walker {
    size_t hole;
    size_t source;
  } walkers[kWalkers];
  alignas(T) unsigned char held[kWalkers][sizeof(T)];

  size_t next = 0;
  const auto start = [&](Walker& walker, size_t slot) {
    while (next < n && (sources[next] >= n || sources[next] == next)) ++next;
    if (next == n) return false;
    ::new (static_cast<void*>(held[slot])) T(std::move(*detail::advanced(first, next)));
    walker = {next, std::exchange(sources[next], n + slot)};
    return true;
  };
  size_t walking = 0;
  while (walking < kWalkers && start(walkers[walking], walking)) ++walking;
  while (walking != 0) {
    for (size_t i = 0; i < walking; ++i) {
      const Walker walker = walkers[i];
      const size_t after = std::exchange(sources[walker.source], kGone);
      if (after < n) {
        __builtin_prefetch(sources + after);
        __builtin_prefetch(std::addressof(*detail::advanced(first, after)));
        *detail::advanced(first, walker.hole) = std::move(*detail::advanced(first, walker.source));
        walkers[i] = {walker.source, after};
        continue;
      }
      T* const item = std::launder(static_cast<T*>(static_cast<void*>(held[after - n])));
      *detail::advanced(first, walker.hole) = std::move(*item);
      item->~T();
      if (!start(walkers[i], after - n)) walkers[i] = walkers[--walking];
    }
  }
}

// Puts at each place i the item from place sources[i], and uses `sources` up.
template <class Iterator>
void swap_along_cycles(Iterator first, size_t n, size_t* sources) {
  for (size_t start = 0; start < n; ++start) {
    size_t place = start;
    while (sources[place] != start) {
      detail::swap_items(detail::advanced(first, place), detail::advanced(first, sources[place]));
      place = std::exchange(sources[place], place);
    }
    sources[place] = place;
  }
}

}  // namespace jitsort::detail
