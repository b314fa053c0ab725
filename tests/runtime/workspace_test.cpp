// argsort with the caller's scratch memory.
#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

class WorkspaceOfType : public Api, public testing::WithParamInterface<jitsort_type> {
 protected:
  static size_t bytes_for(size_t n) {
    size_t bytes = SIZE_MAX;
    EXPECT_EQ(jitsort_argsort_workspace_size(n, GetParam(), &bytes), JITSORT_OK);
    return bytes;
  }
};

TEST_P(WorkspaceOfType, TheStatedSizeIsEnoughAtAnyAlignment) {
  configure({.autotune = "off"});
  const jitsort_type type = GetParam();
  for (size_t n = 0, turn = type; n < 20'000; n += 1 + n, ++turn) {
    const Case input(type, turn % 2 == 1, n, Keys(turn % kKeysCount), turn);
    const size_t bytes = bytes_for(n);
    const size_t after = turn % 3 * 13;
    const std::vector<std::byte> noise = random_bytes(bytes + after);
    const GuardedCopy workspace(noise);
    const GuardedCopy order(std::vector<size_t>(n, 0));
    ASSERT_EQ(jitsort_argsort_with_workspace(input.input().data(), n, order.data(), JITSORT_U64,
                                             type, input.flags(), workspace.data(), bytes),
              JITSORT_OK);
    ASSERT_TRUE(input.verdict(order.as<size_t>() == input.stable_order()));
    ASSERT_TRUE(
        std::equal(noise.begin() + ptrdiff_t(bytes), noise.end(), workspace.data() + bytes));
  }
}

TEST_P(WorkspaceOfType, FewerKeysNeverNeedMore) {
  for (size_t n = 1; n < 1100; ++n) ASSERT_LE(bytes_for(n - 1), bytes_for(n)) << n;
  for (size_t n = 1024; n < size_t{1} << 40; n *= 2) {
    const std::array sizes{bytes_for(n), bytes_for(n + 1), bytes_for(2 * n - 1), bytes_for(2 * n)};
    ASSERT_TRUE(std::ranges::is_sorted(sizes)) << n;
  }
}

INSTANTIATE_TEST_SUITE_P(Api, WorkspaceOfType, testing::Range(0, kTypeCount), name_of_type);

TEST_F(Api, ABadWorkspaceIsRefused) {
  const std::array keys{2, 3, 1};
  std::array order{7, 7, 7};
  const size_t bytes = argsort_workspace_size<int>(3);
  std::vector<int> memory(bytes / sizeof(int) + 1);
  const auto argsort_in = [&](Workspace workspace, const int* from, int* to) {
    return [=] { argsort(from, 3, to, workspace); };
  };
  EXPECT_THAT(argsort_in({memory.data(), bytes - 1}, keys.data(), order.data()),
              fails_with("3 i32 keys need " + std::to_string(bytes)));
  EXPECT_THAT(argsort_in({nullptr, bytes}, keys.data(), order.data()),
              fails_with("the workspace is NULL"));
  EXPECT_THAT(argsort_in(Workspace(memory), memory.data(), order.data()),
              fails_with("keys and the workspace overlap"));
  EXPECT_THAT(argsort_in(Workspace(memory), keys.data(), memory.data() + 1),
              fails_with("the index array and the workspace overlap"));
  EXPECT_THAT([] { (void)argsort_workspace_size<int>(SIZE_MAX); }, fails_with("cannot fit"));
  EXPECT_EQ(jitsort_argsort_workspace_size(3, JITSORT_I32, nullptr), JITSORT_ERROR_ARGUMENT);
  EXPECT_THAT(order, testing::Each(7));

  argsort(keys.data(), 3, order.data(), Workspace(memory), Order::descending);
  EXPECT_THAT(order, testing::ElementsAre(1, 0, 2));
  argsort(keys.data(), 3, order.data(), {});
  EXPECT_THAT(order, testing::ElementsAre(2, 0, 1));
}

}  // namespace
}  // namespace jitsort::test
