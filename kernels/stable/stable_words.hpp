// A key's stable word is a signed integer of 32 or 64 bits that orders it as the stable operations
// do: both zeros share a word, and so do all NaNs. It is what ItemOps::load_stable_keys computes.
// The word of a 128-bit key is unsigned.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "kernels/model/shape.hpp"

namespace jitsort {

__extension__ using WideWord = unsigned __int128;

template <class Word>
using BitsOf = std::conditional_t<sizeof(Word) == 4, uint32_t,
                                  std::conditional_t<sizeof(Word) == 8, uint64_t, WideWord>>;

// Reads the words of keys that lie `stride` bytes apart, and need no alignment.
template <class KeyBits, bool kIsFloat>
class WordReader {
 public:
  using Key = KeyBits;
  using Word = std::conditional_t<sizeof(Key) <= 4, int32_t,
                                  std::conditional_t<sizeof(Key) == 8, int64_t, WideWord>>;

  // `map` is that of the type whose kernels serve.
  WordReader(const std::byte* keys, size_t stride, OrdinalMap map)
      : keys_(keys), stride_(stride), map_(map) {}

  Word operator()(size_t i) const { return word_of(key(i)); }
  [[nodiscard]] Key key(size_t i) const { return key_at(keys_ + i * stride_); }

  // The words of 8- and 16-bit keys are not negative, and fit as many bits.
  template <class Stored>
  void encode(size_t n, Stored* words) const {
    const auto with_step = [&, self = *this](size_t step) {
      for (size_t i = 0; i < n; ++i)
        words[i] = static_cast<Stored>(self.word_of(key_at(self.keys_ + i * step)));
    };
    // A constant step lets the compiler use vectors.
    stride_ == sizeof(Key) ? with_step(sizeof(Key)) : with_step(stride_);
  }

 private:
  static Key key_at(const std::byte* address) {
    Key key;
    std::memcpy(&key, address, sizeof key);
    return key;
  }

  [[nodiscard]] Word word_of(Key key) const {
    if constexpr (sizeof(Key) == 16) {
      return key ^ (WideWord{map_.flip} << 64 | map_.flip);
    } else if constexpr (sizeof(Key) == 1) {
      return key ^ static_cast<Key>(map_.flip >> 8);
    } else {
      if constexpr (kIsFloat) key &= -Key{key != sign_bit(sizeof(Key))};
      Key position = Shape<Key, sizeof(Key), kIsFloat>(map_).ordinal_of({key});
      if constexpr (kIsFloat) position = std::min(position, static_cast<Key>(2 * map_.bias));
      return static_cast<Word>(sizeof(Key) == 2 ? position : position ^ sign_bit(sizeof(Key)));
    }
  }

  const std::byte* keys_;
  size_t stride_;
  OrdinalMap map_;
};

// For code that reads few words, and so need not be compiled for each type of key. It refers to the
// reader.
template <class Word>
class ErasedReader {
 public:
  template <class Reader>
  requires std::is_same_v<typename Reader::Word, Word>
  explicit ErasedReader(const Reader& reader)
      : reader_(&reader),
        read_([](const void* own, size_t i) { return (*static_cast<const Reader*>(own))(i); }) {}

  Word operator()(size_t i) const { return read_(reader_, i); }

 private:
  const void* reader_;
  Word (*read_)(const void*, size_t);
};

template <class S>
using WordReaderOf = WordReader<typename S::Key, S::kFloating>;

}  // namespace jitsort
