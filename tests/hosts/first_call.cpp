// Makes a process's first calls under a filter that kills it if they open a file or map code.
// With an argument, it saves a profile instead, after a sort and then a denial of executable
// memory.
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

constexpr int kUnavailable = 77;

int save_after_a_denial() {
  if (!sorts<double>(100) || jitsort::info().isa == std::string("portable")) return 1;
  if (!jitsort::test::deny_executable_memory()) return kUnavailable;
  jitsort::save_profile();
  return 0;
}

}  // namespace

int main(int argc, char**) try {
  if (argc > 1) return save_after_a_denial();
  if (!kill_on_open() || !jitsort::test::filter_mappings(PROT_EXEC, SECCOMP_RET_KILL_PROCESS))
    return kUnavailable;
  for (size_t n = 1; n < 3000; n += 1 + n / 4) {
    if (!sorts<int16_t>(n) || !sorts<uint32_t>(n) || !sorts<double>(n)) return 1;
  }
  // This one is more work than pays for a tuning.
  std::vector<uint64_t> many(4'000'000);
  std::iota(many.rbegin(), many.rend(), 0);
  jitsort::sort(many);
  return std::ranges::is_sorted(many) ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
