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

}  // namespace

int main(int argc, char**) {
  if (argc > 1) jitsort::sort(static_cast<int*>(nullptr), 2);
  return sorts_numbers() && sorts_objects() ? 0 : 1;
}
