// The three ways to a kernel. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/criterion.hpp>
#include <jitsort/detail/merge_sort.hpp>

namespace jitsort::detail {

enum class Goal { sort, stable_sort, partial_sort, select };

// Whether keys that tie can differ, so that a stable sort has more to do.
template <class Kernel>
inline constexpr bool has_visible_ties = !is_integer<Kernel>;

template <Goal kGoal, class Kernel>
[[gnu::always_inline]] inline void run_kernel(void* data, size_t n, [[maybe_unused]] size_t k,
                                              Manner manner) {
  constexpr jitsort_type kType = raw_type<Kernel>;
  if constexpr (kGoal == Goal::select) {
    check(jitsort_select(data, n, k, kType, raw(manner.order)));
  } else if constexpr (kGoal == Goal::partial_sort) {
    check(jitsort_partial_sort(data, n, k, kType, raw(manner.order)));
  } else if constexpr (kGoal == Goal::stable_sort && has_visible_ties<Kernel>) {
    check(jitsort_stable_sort(data, n, kType, raw(manner.order)));
  } else if (manner.threads == nullptr) {
    check(jitsort_sort(data, n, kType, raw(manner.order)));
  } else {
    detail::call_with<Kernel>(*manner.threads, manner.order, jitsort_sort_threaded, data, n);
  }
}

// Runs an action when the scope ends, also after an error.
template <class Action>
struct Finally {
  Action action;
  ~Finally() { action(); }
};

template <Goal kGoal, class Kernel, class Iterator>
[[gnu::always_inline]] inline void sort_by_kernel(Iterator first, size_t n, size_t k,
                                                  Manner manner) {
  if constexpr (std::is_pointer_v<Iterator>) {
    detail::run_kernel<kGoal, Kernel>(first, n, k, manner);
  } else {
    auto* const data = detail::address_of(first.base()) - n;
    const auto turn = [data, n] {
      for (size_t i = 0; i < n / 2; ++i) detail::swap_items(data + i, data + (n - 1 - i));
    };
    turn();
    const Finally<decltype(turn)> turn_back{turn};
    detail::run_kernel<kGoal, Kernel>(data, n, k, manner);
  }
}

inline bool had_memory(jitsort_status status) {
  if (status != JITSORT_ERROR_MEMORY) check(status);
  return status == JITSORT_OK;
}

// These return false if they have moved nothing, and a method that compares must take over.

template <Goal kGoal, class Iterator>
bool sort_packed(Iterator first, size_t n, size_t k, Manner manner) {
  using Item = ItemOf<Iterator>;
  using Kernel = typename Packing<Item>::Kernel;
  constexpr bool kIsCopied = !std::is_void_v<Kernel>;
  using Word = std::conditional_t<kIsCopied, Kernel, typename Packer<Item>::Word>;

  // Each word takes its item's place where it fits.
  void* own_places = nullptr;
  if constexpr (std::is_pointer_v<Iterator> && sizeof(Word) == sizeof(Item)) {
    if (reinterpret_cast<uintptr_t>(first) % alignof(Word) == 0) own_places = first;
  }
  const Scratch scratch(own_places != nullptr ? 0 : n * sizeof(Word));
  if (scratch.is_missing()) return false;
  char* const words = own_places != nullptr ? static_cast<char*>(own_places) : scratch.at<char>(0);

  Iterator place = first;
  for (size_t i = 0; i < n; ++i, ++place) {
    if constexpr (kIsCopied) {
      copy_item<Word>(words + i * sizeof(Word), std::addressof(*place));
    } else {
      const Word word = Packer<Item>::pack(*place, false);
      copy_item<Word>(words + i * sizeof(Word), &word);
    }
  }
  const auto unpack = [first, n, words] {
    Iterator to = first;
    for (size_t i = 0; i < n; ++i, ++to) {
      if constexpr (kIsCopied) {
        copy_item<Word>(std::addressof(*to), words + i * sizeof(Word));
      } else {
        Word word = 0;
        copy_item<Word>(&word, words + i * sizeof(Word));
        Packer<Item>::unpack(word, *to);
      }
    }
  };
  const Finally<decltype(unpack)> restore{unpack};
  if constexpr (std::is_same_v<Word, UInt128>) {
    // The library takes several passes over such keys, and each waits for the stores of the last.
    constexpr size_t kMostMerged = 64;
    if (n <= kMostMerged) {
      Word spare[kMostMerged];
      detail::merge_sort(static_cast<Word*>(static_cast<void*>(words)), n, spare, manner.descends(),
                         std::less<>{});
      return true;
    }
  }
  if constexpr (kGoal == Goal::stable_sort && has_visible_ties<Word>) {
    return had_memory(jitsort_stable_sort(words, n, raw_type<Word>, raw(manner.order)));
  } else {
    detail::run_kernel<kGoal, Word>(words, n, k, manner);
    return true;
  }
}

// Whether the comparator's stable sort would give the same order.
template <class Iterator, class Less>
bool confirms(Iterator first, size_t n, const size_t* sources, Less less) {
  for (size_t i = 1; i < n; ++i) {
    const Iterator a = detail::advanced(first, sources[i - 1]);
    const Iterator b = detail::advanced(first, sources[i]);
    if (sources[i - 1] < sources[i] ? less(*b, *a) : !less(*a, *b)) return false;
  }
  return true;
}

// A move that does more than copy bytes is worth saving, and a few small items fit the stack.
template <class Iterator, class T = ItemOf<Iterator>>
inline constexpr bool moves_along_cycles =
    is_gathered<Iterator> && !moves_as_bytes<T> && bytes_of<T> <= 256;

// The items' spare room reuses the keys'.
template <class Iterator>
constexpr size_t bytes_for_keys(size_t n, size_t key_bytes) {
  constexpr size_t kItemBytes =
      is_gathered<Iterator> && !moves_along_cycles<Iterator> ? sizeof(ItemOf<Iterator>) : 0;
  return n * (kItemBytes > key_bytes ? kItemBytes : key_bytes);
}

template <class Iterator>
void move_into_order(Iterator first, size_t n, size_t* sources, [[maybe_unused]] void* spare) {
  if constexpr (moves_along_cycles<Iterator>) {
    detail::move_along_cycles(first, n, sources);
  } else if constexpr (is_gathered<Iterator>) {
    detail::gather(first, n, spare, [first, sources](size_t i) {
      return std::addressof(*detail::advanced(first, sources[i]));
    });
  } else {
    detail::swap_along_cycles(first, n, sources);
  }
}

// Stable.
template <class Iterator, class By>
bool sort_by_keys(Iterator first, size_t n, Order order, By by) {
  using Word = typename Packer<typename By::Key>::Word;
  const size_t words_at = Scratch::aligned(n * sizeof(size_t));
  const Scratch scratch(words_at + detail::bytes_for_keys<Iterator>(n, sizeof(Word)));
  if (scratch.is_missing()) return false;
  size_t* const sources = scratch.at<size_t>(0);
  Word* const words = scratch.at<Word>(words_at);

  const Order key_order = By::order_of_keys(order);
  Iterator place = first;
  for (size_t i = 0; i < n; ++i, ++place)
    words[i] = by.word_of(*place, key_order != Order::ascending);
  if (!had_memory(
          jitsort_argsort(words, n, sources, raw_type<size_t>, raw_type<Word>, raw(key_order))))
    return false;
  if constexpr (!By::kIsCertain) {
    if (!detail::confirms(first, n, sources, by.less_for(order))) return false;
  }
  detail::move_into_order(first, n, sources, words);
  return true;
}

}  // namespace jitsort::detail
