#include "kernels/stable/shortcuts/key_runs.hpp"

#include <functional>

#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/stable/word_blocks.hpp"

namespace jitsort {
namespace {

// The run finder wants an array, and a shape that compares its items. Keys may have any stride, so
// it gets their first n bytes, each of which stands for the key with its index.
template <class WordAt>
struct ByPlace {
  using Rec = std::byte;

  const std::byte* keys;
  WordAt word_at;

  bool operator()(const std::byte& a, const std::byte& b) const {
    return word_at(&a - keys) < word_at(&b - keys);
  }
};

// Records may be nothing but their keys, and yet lack their alignment.
bool is_array_of_kernel_items(const KeyLayout& layout, const std::byte* keys) {
  return layout.stride == layout.type.bytes && layout.type.form == Form::native &&
         reinterpret_cast<uintptr_t>(keys) % layout.type.alignment == 0;
}

size_t find_descent_as_sort_does(const Orderer& orderer, const std::byte* items, size_t first,
                                 size_t n) {
  const Kernel& sorter = sort_with_run_parts(orderer.layout, orderer.source.finder);
  return visit_shape(orderer.layout.type.id, [&]<class S>() {
    return find_descent(reinterpret_cast<const typename S::Rec*>(items), first, n,
                        S(sorter.ordinals), sorter.part_if_any(quicksort_part::kScan));
  });
}

// With scans that take the place of the finder's own.
template <class Word>
struct ScannedByPlace : ByPlace<ErasedReader<Word>> {
  const Orderer* orderer;
  bool* has_reversed_ties;

  friend size_t find_descent(const std::byte* keys, size_t first, size_t n,
                             const ScannedByPlace& self, KernelOf<OrderScan>) {
    const KeyLayout& layout = self.orderer->layout;
    if (!is_array_of_kernel_items(layout, keys))
      return self.find_neighbours(first, n, std::greater{});
    // Sort's scan tells zeros apart, and NaNs, but misses no descent.
    for (;; ++first) {
      first = find_descent_as_sort_does(*self.orderer, keys, first, n);
      if (first == n || self.word_at(first) != self.word_at(first + 1)) return first;
      first = self.find_neighbours(first, n, std::not_equal_to{});
      if (first == n || self.word_at(first) > self.word_at(first + 1)) return first;
    }
  }

  friend size_t end_of_reversed_run(const std::byte*, size_t first, size_t n,
                                    const ScannedByPlace& self, bool /*keeps_ties*/) {
    size_t last = self.find_neighbours(first, n, std::less_equal{});
    if (last != n && self.word_at(last) == self.word_at(last + 1)) {
      *self.has_reversed_ties = true;
      last = self.find_neighbours(last, n, std::less{});
    }
    return std::min(last + 1, n);
  }

  // The first index from `first` on whose word and the next one match, or n.
  template <class Match>
  [[nodiscard, gnu::noinline]] size_t find_neighbours(size_t first, size_t n, Match match) const {
    size_t found = n;
    Word previous = this->word_at(first);
    const auto scan = [&](const WordPasses<Word>& passes, size_t start, size_t size) {
      const Word* const words = passes.words();
      if (match(std::exchange(previous, words[size - 1]), words[0])) {
        found = start - 1;
      } else if (const size_t at = first_match(words, size, match); at != size) {
        found = start + at;
      }
      return found == n;
    };
    for_each_word_block<Word>(*orderer, this->keys, first + 1, n, scan);
    return found;
  }

  template <class Match>
  static size_t first_match(const Word* words, size_t size, Match match) {
    if constexpr (sizeof(Word) == 4) {
      // The baseline vector instructions can compare these.
      uint32_t any = 0;
      for (size_t i = 1; i < size; ++i) any |= -uint32_t{match(words[i - 1], words[i])};
      if (any == 0) return size;
    }
#pragma GCC unroll 8
    for (size_t i = 1; i < size; ++i) {
      if (match(words[i - 1], words[i])) return i - 1;
    }
    return size;
  }
};

}  // namespace

bool keys_may_have_runs(const KeyLayout& layout, const std::byte* keys, size_t n) {
  return layout.read_words(keys, [&]<class Reader>(Reader word_at) {
    return may_have_runs(keys, n, ByPlace<Reader>{keys, word_at});
  });
}

KeyRuns find_key_runs(const Orderer& orderer, const std::byte* keys, size_t n, RunLimits limits) {
  return orderer.layout.read_words(keys, [&]<class Reader>(const Reader& reader) {
    using Word = typename Reader::Word;
    bool has_ties = false;
    const ScannedByPlace<Word> by_place{{keys, ErasedReader<Word>(reader)}, &orderer, &has_ties};
    const Runs runs = find_runs(keys, n, by_place, {}, limits);
    // Equal keys at the start of a reversed run look like a rising one, which the scan skips.
    for (size_t i = 0; i < runs.count; ++i)
      has_ties |= runs.is_reversed[i] && reader(runs.bounds[i]) == reader(runs.bounds[i] + 1);
    return KeyRuns{runs, has_ties};
  });
}

}  // namespace jitsort
