// c++ -std=c++20 minimal.cpp $(pkg-config --cflags --libs jitsort)
#include <iostream>
#include <jitsort/jitsort.hpp>
#include <vector>

int main() try {
  std::vector<jitsort::Pair<float, const char*>> scores{
      {0.5F, "ash"}, {2.5F, "oak"}, {1.5F, "elm"}};
  jitsort::sort(scores, jitsort::Order::descending);
  for (const auto& [score, name] : scores) std::cout << name << ' ' << score << '\n';
} catch (const jitsort::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
