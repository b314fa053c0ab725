// Heavy-edge matching, as graph partitioners use to coarsen a graph: sort each vertex's edges by
// weight, then let each free vertex take its heaviest edge to another free one.
#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <jitsort/jitsort.hpp>
#include <numeric>
#include <tuple>

#include "edge_list.hpp"

namespace {

using Neighbour = jitsort::Pair<double, uint64_t>;  // weight, vertex

struct Graph {
  std::vector<size_t> offsets;  // vertex v has neighbours [offsets[v], offsets[v + 1])
  std::vector<Neighbour> neighbours;

  [[nodiscard]] size_t vertices() const { return offsets.size() - 1; }
};

// Undirected and without loops; of repeated edges the heaviest stays. Vertices are renumbered.
Graph build_graph(const std::vector<Edge>& edges) {
  std::vector<uint64_t> ids;
  std::vector<Edge> arcs;
  for (const auto [from, to, weight] : edges) {
    ids.insert(ids.end(), {from, to});
    if (from != to) arcs.insert(arcs.end(), {{from, to, weight}, {to, from, weight}});
  }
  jitsort::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  const auto same_ends = [](const Edge& a, const Edge& b) {
    return a.from == b.from && a.to == b.to;
  };
  std::ranges::sort(arcs, {},
                    [](const Edge& arc) { return std::tuple(arc.from, arc.to, -arc.weight); });
  arcs.erase(std::unique(arcs.begin(), arcs.end(), same_ends), arcs.end());

  const auto index_of = [&](uint64_t id) -> size_t {
    return std::ranges::lower_bound(ids, id) - ids.begin();
  };
  Graph graph{std::vector<size_t>(ids.size() + 1), {}};
  for (const Edge& arc : arcs) {
    ++graph.offsets[index_of(arc.from) + 1];
    graph.neighbours.push_back({arc.weight, index_of(arc.to)});
  }
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  return graph;
}

// Returns the sorted graph, and the best time of a few runs in milliseconds.
template <class Sort>
std::pair<Graph, double> sort_edges(const Graph& unsorted, Sort sort) {
  Graph graph;
  auto best = std::chrono::steady_clock::duration::max();
  for (int run = 0; run < 5; ++run) {
    graph = unsorted;
    const auto start = std::chrono::steady_clock::now();
    sort(graph);
    best = std::min(best, std::chrono::steady_clock::now() - start);
  }
  return {graph, std::chrono::duration<double, std::milli>(best).count()};
}

// Returns the number of pairs and their total weight.
std::pair<size_t, double> match(const Graph& sorted) {
  std::vector<bool> is_matched(sorted.vertices());
  std::pair<size_t, double> total{};
  for (size_t v = 0; v < sorted.vertices(); ++v) {
    for (size_t i = sorted.offsets[v]; i < sorted.offsets[v + 1] && !is_matched[v]; ++i) {
      const auto [weight, other] = sorted.neighbours[i];
      if (is_matched[other]) continue;
      is_matched[v] = is_matched[other] = true;
      total = {total.first + 1, total.second + weight};
    }
  }
  return total;
}

void run(const std::vector<Edge>& edges) {
  const Graph graph = build_graph(edges);
  jitsort::init({.types = {jitsort::type_of<Neighbour>},
                 .order = jitsort::Order::descending,
                 .batches = true});
  const auto [sorted, ms] = sort_edges(graph, [](Graph& lists) {
    jitsort::sort_segments(lists.neighbours, lists.offsets, jitsort::Order::descending);
  });
  const auto [expected, standard_ms] = sort_edges(graph, [](Graph& lists) {
    Neighbour* const first = lists.neighbours.data();
    for (size_t v = 0; v < lists.vertices(); ++v) {
      std::sort(first + lists.offsets[v], first + lists.offsets[v + 1],
                [](const Neighbour& a, const Neighbour& b) { return a.key > b.key; });
    }
  });
  if (!std::ranges::equal(sorted.neighbours, expected.neighbours, {}, &Neighbour::key,
                          &Neighbour::key)) {
    throw std::logic_error("jitsort and std::sort disagree");
  }

  const auto [pairs, weight] = match(sorted);
  std::cout << "graph      " << graph.vertices() << " vertices, " << graph.neighbours.size() / 2
            << " edges\nmatching   " << pairs << " pairs, weight " << weight << std::fixed
            << std::setprecision(3) << "\njitsort    " << ms << " ms\nstd::sort  " << standard_ms
            << " ms (" << std::setprecision(1) << standard_ms / ms << " times as long)\n";
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc > 2 || (argc == 2 && argv[1][0] == '-')) {
    const bool asked = argv[1] == std::string("--help") || argv[1] == std::string("-h");
    (asked ? std::cout : std::cerr) << "usage: heavy_edge_matching [EDGE_LIST]\n"
                                       "Each line is FROM TO [WEIGHT]; '#' starts a comment. "
                                       "Without weights, pseudo-random ones are used.\n"
                                       "With no file, a graph is generated.\n";
    return asked ? 0 : 2;
  }
  run(argc == 2 ? read_edge_list(argv[1]) : generate_edge_list());
  if (!std::cout.flush()) throw std::runtime_error("cannot write the result");
} catch (const std::exception& error) {
  std::cerr << "heavy_edge_matching: " << error.what() << '\n';
  return 1;
}
