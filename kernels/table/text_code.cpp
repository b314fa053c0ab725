#include "kernels/table/text_code.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace jitsort::table {
namespace {

constexpr ptrdiff_t kWindow = 16;

// The lowest bit that is set is that of the first byte of the window which differs.
uint64_t differing_bytes(const std::byte* a, const std::byte* b) {
#ifdef __SSE2__
  return _mm_movemask_epi8(_mm_cmpeq_epi8(load_unaligned<__m128i>(a), load_unaligned<__m128i>(b))) ^
         0xffffU;
#else
  const auto in_word_at = [=](size_t at) {
    return uint64_t{1} << std::countr_zero(load_unaligned<uint64_t>(a + at) ^
                                           load_unaligned<uint64_t>(b + at)) /
                              8 &
           0xff;
  };
  return in_word_at(0) | in_word_at(8) << 8;
#endif
}

size_t bytes_shared(Text text, const Pivot& pivot) {
  const auto most =
      static_cast<ptrdiff_t>(std::min(std::min(text.left, pivot.text.left), TextCode::kMostShared));
  if (pivot.depth + most < kWindow) {
    const auto same_in = [](Text a, Text b) { return std::countl_zero(a.word() ^ b.word()) / 8; };
    const int in_first = same_in(text, pivot.text);
    return std::min<ptrdiff_t>(
        in_first + (same_in(text.after(8), pivot.text.after(8)) & -(in_first / 8)), most);
  }
  const std::byte* const own = text.end - text.left;
  const std::byte* const other = pivot.text.end - pivot.text.left;
  for (ptrdiff_t done = 0;;) {
    // Near the end the windows step back, over bytes that are known to be the same.
    const ptrdiff_t first = std::min(done, most - kWindow);
    const ptrdiff_t second = std::min(done + kWindow, most - kWindow);
    const uint64_t in_second = differing_bytes(own + second, other + second) | 1U << kWindow;
    const ptrdiff_t shared = first + std::countr_zero(differing_bytes(own + first, other + first) |
                                                      in_second << (second - first));
    if (shared != (done += 2 * kWindow)) return shared;
  }
}

}  // namespace

void TextCode::encode_beside(const Pivot* pivots, const uint16_t* pivot_of, std::span<Text> texts,
                             uint64_t* codes) const {
  // In two loops, since one would be too long a chain for the CPU to overlap its rows.
  std::array<uint8_t, kBlockRows> shared;
  std::array<uint8_t, kBlockRows> partings;
  for (size_t i = 0; i < texts.size(); ++i) {
    const Pivot& pivot = pivots[pivot_of[i]];
    const size_t same = bytes_shared(texts[i], pivot);
    // Where the pivot has ended, either side will do, so any byte can part them.
    partings[i] =
        load_unaligned<uint8_t>(pivot.text.end - std::max<size_t>(pivot.text.left - same, 1));
    shared[i] = static_cast<uint8_t>(same);
    texts[i].left -= same;
  }
  const TextCode code = *this;
  const uint64_t place_unit = uint64_t{1} << (byte_bits_ + kLengthBits);
  for (size_t i = 0; i < texts.size(); ++i) {
    const Text text = texts[i];
    const uint64_t is_after = -uint64_t{text.word() >> 56 > partings[i]};
    codes[i] =
        code.of(text) ^ (shared[i] + (2 * (kMostShared - shared[i]) & is_after)) * place_unit;
  }
}

}  // namespace jitsort::table
