#include "tests/bench/disturb.hpp"

namespace jitsort::bench {

void disturb_front_end(uint64_t bits) {
  uint64_t sink = 0;
#if defined(__x86_64__)
  asm volatile(".rept 24000\n rol $1, %0\n jc 1f\n add $0x12345, %1\n xor %0, %1\n1:\n .endr"
               : "+r"(bits), "+r"(sink)
               :
               : "cc");
#else
  asm volatile(
      ".rept 24000\n ror %0, %0, 1\n tbz %0, 0, 1f\n add %1, %1, 1\n eor %1, %1, %0\n1:\n .endr"
      : "+r"(bits), "+r"(sink));
#endif
}

}  // namespace jitsort::bench
