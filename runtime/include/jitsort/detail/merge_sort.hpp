// The sort for comparators. Include <jitsort/jitsort.hpp>. SPDX-License-Identifier: MIT
#pragma once

#include <cstring>
#include <jitsort/detail/language.hpp>

namespace jitsort::detail {

// A stable merge sort of items that may move as bytes. Merging asks a comparator least often, which
// is what counts for a slow one. For a fast one it never branches on an answer. Each step then
// waits for the answer before it, so two merges run side by side, and each from both of its ends.
//
// Whatever `less` answers, and if it throws, the items stay a permutation.
// kPointsToKeys says that each item is a pointer which `less` will follow.
template <class T, class Less, bool kPointsToKeys>
class MergeSort {
 public:
  explicit MergeSort(Less less) : less_(less) {}

  // For n > 1. `spare` has room for n items.
  void sort(T* items, size_t n, T* spare, bool descends) {
    // Turned twice, equal items keep their order.
    if (descends) reverse(items, n);
    if (n <= kMostUnscanned || !finish_single_run(items, n)) {
      sort_halves(spare, items, n, spare);
      merge_one(items, spare, n, barely_overlap(spare, n));
    }
    if (descends) reverse(items, n);
  }

 private:
  static constexpr size_t kLongestUnmerged = 4;
  // Up to here, the look for a single run costs more than it can save.
  static constexpr size_t kMostUnscanned = 16;
  // From here, one comparison more for each merge is lost among the others, and random keys all but
  // never look as if they were in order.
  static constexpr size_t kFewestToProbe = 24;

  // From here, what the pointers lead to may have left the nearer caches.
  static constexpr size_t kFewestToPrefetch = 2048;
  static constexpr ptrdiff_t kPrefetchDistance = 8;

  struct Held {
    unsigned char bytes[bytes_of<T>];
  };

  [[gnu::always_inline]] static void copy(void* to, const void* from, size_t n = 1) {
    std::memcpy(to, from, n * bytes_of<T>);
  }
  [[gnu::always_inline]] static Held hold(const T* item) {
    Held held;
    copy(&held, item);
    return held;
  }
  [[gnu::always_inline]] static void put(T* to, Held held) { copy(to, &held); }

  static void reverse(T* items, size_t n) {
    for (size_t i = 0; i < n / 2; ++i) {
      const Held held = hold(items + i);
      copy(items + i, items + (n - 1 - i));
      put(items + (n - 1 - i), held);
    }
  }

  // 1 or 0, in a form that the compiler cannot trace back to a condition and branch on.
  [[gnu::always_inline]] size_t is_less(T* a, T* b) {
    size_t answer = less_(*a, *b);
    __asm__("" : "+r"(answer));
    return answer;
  }

  [[gnu::always_inline]] static T* pick(size_t answer, T* if_one, T* if_zero) {
#ifdef __x86_64__
    __asm__("test %1, %1; cmovnz {%2, %0|%0, %2}"
            : "+r"(if_zero)
            : "r"(answer), "r"(if_one)
            : "cc");
    return if_zero;
#else
    return if_zero + ((if_one - if_zero) & -static_cast<ptrdiff_t>(answer));
#endif
  }

  // True if the items were in order, or strictly reversed and are turned now.
  bool finish_single_run(T* items, size_t n) {
    const bool falls = less_(items[1], items[0]);
    for (size_t i = 2; i < n; ++i) {
      if (less_(items[i], items[i - 1]) != falls) return false;
    }
    if (falls) reverse(items, n);
    return true;
  }

  // Sorts the first n / 2 items, and the rest. `to` is `items` or `spare`.
  void sort_halves(T* to, T* items, size_t n, T* spare) {
    const size_t half = n / 2;
    if (n <= 2 * kLongestUnmerged) {
      sort_few(to, items, half);
      return sort_few(to + half, items + half, n - half);
    }
    T* const from = to == items ? spare : items;
    sort_halves(from, items, half, spare);
    sort_halves(from + half, items + half, n - half, spare + half);
    const bool first_is_near = barely_overlap(from, half);
    const bool second_is_near = barely_overlap(from + half, n - half);
    const bool is_far = kPointsToKeys && half >= kFewestToPrefetch;
    if (!first_is_near && !second_is_near && !is_far) return merge_two(to, from, n);
    merge_one(to, from, half, first_is_near);
    merge_one(to + half, from + half, n - half, second_is_near);
  }

  [[gnu::always_inline]] void sort_few(T* to, T* from, size_t n) {
    if (n == 1) return put(to, hold(from));
    const size_t swaps = is_less(from + 1, from);
    T* const low = from + swaps;
    T* const high = from + (swaps ^ 1);
    if (n == 2) {
      const Held held = hold(high);
      put(to, hold(low));
      return put(to + 1, held);
    }
    if (n == 3) {
      const size_t before_low = is_less(from + 2, low);
      const size_t before_high = is_less(from + 2, high) | before_low;
      const Held held[]{hold(low), hold(high), hold(from + 2)};
      put(to + before_low, held[0]);
      put(to + 1 + before_high, held[1]);
      return put(to + (2 - before_low - before_high), held[2]);
    }
    const size_t swaps_next = is_less(from + 3, from + 2);
    T* const next_low = from + 2 + swaps_next;
    T* const next_high = from + 2 + (swaps_next ^ 1);
    const size_t next_starts = is_less(next_low, low);
    const size_t first_ends = is_less(next_high, high);
    // The two in the middle, in their input order.
    T* const early = pick(next_starts, low, pick(first_ends, next_low, high));
    T* const late = pick(first_ends, next_high, pick(next_starts, high, next_low));
    const size_t swaps_middle = is_less(late, early);
    const Held held[]{hold(pick(next_starts, next_low, low)), hold(pick(swaps_middle, late, early)),
                      hold(pick(swaps_middle, early, late)),
                      hold(pick(first_ends, high, next_high))};
    put(to, held[0]);
    put(to + 1, held[1]);
    put(to + 2, held[2]);
    put(to + 3, held[3]);
  }

  // ---- Merges. Each takes the two halves of n items, as sort_halves leaves them. ----

  // What is left of the two lists.
  struct Lists {
    T* a;
    T* a_last;
    T* b;
    T* b_last;

    Lists(T* halves, size_t n)
        : a(halves), a_last(halves + n / 2 - 1), b(halves + n / 2), b_last(halves + n - 1) {}
  };

  template <bool kPrefetches = false>
  [[gnu::always_inline]] void take_first(Lists& lists, T* to) {
    const size_t takes_b = is_less(lists.b, lists.a);
    T* const taken = pick(takes_b, lists.b, lists.a);
    if constexpr (kPrefetches) __builtin_prefetch(taken[kPrefetchDistance]);
    copy(to, taken);
    lists.b += takes_b;
    lists.a += takes_b ^ 1;
  }

  template <bool kPrefetches = false>
  [[gnu::always_inline]] void take_last(Lists& lists, T* to) {
    const size_t takes_a = is_less(lists.b_last, lists.a_last);
    T* const taken = pick(takes_a, lists.a_last, lists.b_last);
    if constexpr (kPrefetches) __builtin_prefetch(taken[-kPrefetchDistance]);
    copy(to, taken);
    lists.a_last -= takes_a;
    lists.b_last += static_cast<ptrdiff_t>(takes_a) - 1;
  }

  // Fills the places from `to` to `last`; no end can run out of a list within half the steps. False
  // if the ends have taken an item twice, as only a comparator that contradicts itself brings
  // about.
  [[gnu::always_inline]] bool finish(Lists& lists, T* to, T* last) {
    for (; last - to > 1; ++to, --last) {
      take_first(lists, to);
      take_last(lists, last);
    }
    if (to != last) take_first(lists, to);
    const auto left_of_a = static_cast<size_t>(lists.a_last - lists.a + 1);
    copy(last, pick(left_of_a, lists.a, lists.b));
    return left_of_a <= 1;
  }

  // Copies the unmerged items over a merge that did not finish.
  struct Fallback {
    T* to;
    T* from;
    size_t n;
    bool is_needed = true;

    ~Fallback() {
      if (is_needed) copy(to, from, n);
    }
  };

  [[gnu::always_inline]] void merge_two(T* to, T* from, size_t n) {
    Fallback fallback{to, from, n};
    const size_t half = n / 2;
    Lists first(from, half);
    Lists second(from + half, n - half);
    T* front = to;
    T* back = to + half - 1;
    for (; back - front > 1; ++front, --back) {
      take_first(first, front);
      take_last(first, back);
      take_first(second, front + half);
      take_last(second, back + (n - half));
    }
    fallback.is_needed =
        !finish(first, front, back) || !finish(second, front + half, back + (n - half));
  }

  // Whether most of the first list comes before most of the second.
  [[gnu::always_inline]] bool barely_overlap(T* halves, size_t n) {
    return n >= kFewestToProbe && !less_(halves[n / 2 + n / 16], halves[n / 2 - 1 - n / 16]);
  }

  void merge_one(T* to, T* halves, size_t n, bool is_predictable) {
    Fallback fallback{to, halves, n};
    Lists lists(halves, n);
    if (!is_predictable) {
      T* last = to + n - 1;
      if constexpr (kPointsToKeys) {
        for (; n >= kFewestToPrefetch && last - to > 4 * kPrefetchDistance; ++to, --last) {
          take_first<true>(lists, to);
          take_last<true>(lists, last);
        }
      }
      fallback.is_needed = !finish(lists, to, last);
    } else if (less_(*lists.b, *lists.a_last)) {
      merge_by_branches(lists, to);
      fallback.is_needed = false;
    }
  }

  void merge_by_branches(Lists lists, T* to) {
    while (true) {
      if (less_(*lists.b, *lists.a)) {
        copy(to++, lists.b);
        if (lists.b++ == lists.b_last) break;
      } else {
        copy(to++, lists.a);
        if (lists.a++ == lists.a_last) break;
      }
    }
    const auto left_of_a = static_cast<size_t>(lists.a_last - lists.a + 1);
    copy(to, lists.a, left_of_a);
    copy(to + left_of_a, lists.b, static_cast<size_t>(lists.b_last - lists.b + 1));
  }

  Less less_;
};

template <bool kPointsToKeys = false, class T, class Less>
void merge_sort(T* items, size_t n, T* spare, bool descends, Less less) {
  MergeSort<T, Less, kPointsToKeys>(less).sort(items, n, spare, descends);
}

}  // namespace jitsort::detail
