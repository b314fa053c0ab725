// Sorts in C++17 with no exceptions. With an argument, it makes a bad call.
#include <algorithm>
#include <deque>
#include <jitsort/jitsort.hpp>
#include <string>

namespace {

struct Edge {
  int to;
  float weight;
};

static_assert(jitsort::sort_path<std::vector<int>::iterator, std::greater<>> ==
              jitsort::SortPath::kernel);

bool sorts_numbers() {
  std::vector<int> numbers{2, 4, 1, 3};
  jitsort::sort(numbers.begin(), numbers.end(), std::greater<>{});
  const bool falls = numbers == std::vector{4, 3, 2, 1};
  jitsort::sort_rows(numbers.data(), 2, 2, jitsort::Threads{2});
  size_t order[4]{};
  jitsort::argsort(numbers.data(), 4, order);
  jitsort::nth_element(numbers.begin(), numbers.begin() + 1, numbers.end());
  return falls && order[0] == 2 && numbers[1] == 2;
}

bool sorts_objects() {
  std::deque<std::string> words{"b", "c", "a"};
  jitsort::stable_sort(words.rbegin(), words.rend());
  Edge edges[]{{1, 2}, {2, 1}};
  jitsort::sort(edges, edges + 2, {}, &Edge::weight);
  std::vector<std::pair<int, short>> pairs{{1, 2}, {1, -2}, {0, 5}};
  jitsort::partial_sort(pairs.begin(), pairs.begin() + 2, pairs.end());
  return words[0] == "c" && edges[0].to == 2 && pairs[1].second == -2;
}

bool merges() {
  const std::vector<int> odd{1, 3};
  const int even[]{2, 4};
  int out[4]{};
  jitsort::merge(odd.begin(), odd.end(), even, even + 2, out);
  std::deque<std::string> words{"c", "a"};
  std::vector<int> appended;
  jitsort::merge(odd, even, std::back_inserter(appended), std::less<>{});
  return out[1] == 2 && appended == jitsort::merge(even, odd) &&
         jitsort::merge(words, words, jitsort::Order::descending)[1] == "c";
}

bool argsorts_in_a_workspace() {
  const float keys[]{2, 1};
  std::vector<char> memory(jitsort::argsort_workspace_size<float>(2));
  int order[2]{};
  jitsort::argsort(keys, 2, order, jitsort::Workspace(memory));
  return order[0] == 1;
}

bool filters() {
  const std::vector<int> line{1, 9, 2};
  int out[3]{};
  jitsort::median_filter(line.data(), {3}, {3}, out);
  return out[1] == 2 && jitsort::move_median(line, 3)[2] < 3;
}

// It has data() and size(), and yet is not contiguous.
struct Backwards {
  int* last;
  [[nodiscard]] int* data() const noexcept { return last; }
  [[nodiscard]] size_t size() const noexcept { return 2; }
  [[nodiscard]] auto begin() const { return std::make_reverse_iterator(last + 1); }
  [[nodiscard]] auto end() const { return begin() + 2; }
};

// As empty as std::execution::par, whose header needs exceptions.
struct Policy {};

bool takes_views_and_policies() {
  int numbers[]{1, 2, 0};
  const Backwards view{numbers + 1};
  jitsort::sort(view);
  const bool has_turned = numbers[0] == 2 && view.data()[view.size() - 1] == 0;
  jitsort::sort(Policy{}, numbers, numbers + 3);
  const bool rises = numbers[0] == 0;
  jitsort::partial_sort(Policy{}, numbers, numbers + 1, numbers + 3, std::greater<>{});
  return has_turned && rises && numbers[0] == 2;
}

bool sorts_tables() {
  std::vector<std::pair<std::string, std::array<short, 9>>> rows(300, {"b", {}});
  rows.back().first = "a";
  jitsort::sort(rows, [](const auto& row) { return row; });
  const std::string_view names[]{"b", "a", "b"};
  const double sizes[]{1, 2, 3};
  jitsort::KeyTable table;
  table.add(names).add(sizes, jitsort::Order::descending);
  return rows[0].first == "a" && table.argsort() == std::vector<size_t>{1, 2, 0};
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): the linter compiles it with exceptions
int main(int argc, char**) {
  if (argc > 1) jitsort::sort(static_cast<int*>(nullptr), 2);
  const bool sorts = sorts_numbers() && sorts_objects() && takes_views_and_policies();
  return sorts && sorts_tables() && merges() && filters() && argsorts_in_a_workspace() ? 0 : 1;
}
