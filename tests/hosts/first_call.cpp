// Makes a process's first calls under a filter that kills it if they open a file or map code.
#include <algorithm>
#include <jitsort/jitsort.hpp>
#include <numeric>

#include "tests/support/sandbox.hpp"

namespace {

bool kill_on_open() {
  std::array<sock_filter, 4> rules{{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                                    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_openat, 0, 1),
                                    BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
                                    BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
  return jitsort::test::install_filter(rules);
}

template <class Key>
bool sorts(size_t n) {
  std::vector<Key> keys(3 * n);
  std::iota(keys.rbegin(), keys.rend(), Key{});
  const bool has_right_order = jitsort::argsort(keys).back() == 0;
  jitsort::sort_rows(keys, n);
  jitsort::sort(keys);
  return has_right_order && std::ranges::is_sorted(keys);
}

}  // namespace

int main() try {
  constexpr int kUnavailable = 77;
  if (!kill_on_open() || !jitsort::test::filter_mappings(PROT_EXEC, SECCOMP_RET_KILL_PROCESS))
    return kUnavailable;
  for (size_t n = 1; n < 3000; n += 1 + n / 4) {
    if (!sorts<int16_t>(n) || !sorts<uint32_t>(n) || !sorts<double>(n)) return 1;
  }
  return 0;
} catch (const std::exception&) {
  return 1;
}
