// The passes that turn keys into words, and words into tags: by an argsort kernel's parts, or in
// C++ where it has none.
#pragma once

#include <tuple>

#include "kernels/stable/argsort_by_tags/argsort_by_tags.hpp"
#include "kernels/stable/buckets/word_range.hpp"

namespace jitsort {

template <class Word>
class WordPasses {
 public:
  // `words` has room for kTagSlack more than it is given.
  WordPasses(const Kernel& argsorter, Word* words) : argsorter_(argsorter), job_{words, nullptr} {}

  // Of an array of the kernel's own type. Returns false if there is no pass for it.
  bool try_to_encode(const void* keys, size_t n) {
    const KernelOf<StableKeys> encoder = argsorter_.part_if_any(argsort_part::kEncodeKeys);
    if (!encoder || n < encoder->lanes) return false;
    encoder.run(keys, n, &job_);
    return true;
  }

  // Of words that were written without it.
  void find_range(size_t n) {
    std::tie(job_.first_word, job_.last_word) =
        first_and_last_of(n, [words = words()](size_t i) { return words[i]; });
  }

  [[nodiscard]] Word* words() const { return static_cast<Word*>(job_.copy); }
  [[nodiscard]] Word first() const { return static_cast<Word>(job_.first_word); }
  [[nodiscard]] Word last() const { return static_cast<Word>(job_.last_word); }

  // May write kTagSlack more.
  void make_tags(size_t n, WordRange<Word> range, uint32_t index_mask, uint32_t* tags) const {
    if (const KernelOf<MakeTags> tagger = argsorter_.part_if_any(argsort_part::kTagWords)) {
      TagJob job{nullptr, tags, range.first};
      return write_tags(tagger, words(), n, sizeof(Word), range.bits, index_mask, job);
    }
    for (size_t i = 0; i < n; ++i)
      tags[i] = (range.prefix_of(words()[i]) & ~index_mask) | (i & index_mask);
  }

  // Writes no more than n.
  void write_prefixes(size_t n, WordRange<Word> range, uint32_t* prefixes) const {
    const size_t in_vectors = n / kTagSlack * kTagSlack;
    if (in_vectors != 0) make_tags(in_vectors, range, 0, prefixes);
    for (size_t i = in_vectors; i < n; ++i) prefixes[i] = range.prefix_of(words()[i]);
  }

 private:
  const Kernel& argsorter_;
  TagJob job_;
};

}  // namespace jitsort
