#include "layered/bindings.hpp"

#include "path_search/gradient.hpp"
#include "path_search/kept_search.hpp"
#include "path_search/meeting.hpp"
#include "path_search/sweep.hpp"

using namespace symcount;
using namespace symcount::path_search;

namespace {

constexpr std::size_t kMostWordsInPlace = 11;

// Calls `use` with the words of the narrowest sets that hold the region: 1, 2, 5 or 11, or else
// `kBeyond`.
template <std::size_t kBeyond, std::size_t kWords = 1>
auto with_width(const Region& region, const auto& use) {
  if (region.arcs.size() <= 64 * kWords) return use.template operator()<kWords>();
  if constexpr (kWords == kMostWordsInPlace)
    return use.template operator()<kBeyond>();
  else
    return with_width<kBeyond, kWords == 1 ? 2 : 2 * kWords + 1>(region, use);
}

using Ends = std::vector<std::tuple<int, int, int>>;

Graph graph_of(int vertices, std::span<const int> arcs, std::vector<Integer> weights,
               std::vector<int> required) {
  Graph graph{std::vector<std::vector<Arc>>(vertices), std::move(weights), std::move(required)};
  for (std::size_t at = 0; at < arcs.size(); at += 3)
    graph.arcs[arcs[at]].push_back({arcs[at + 1], arcs[at + 2]});
  return graph;
}

std::vector<Query> queries_of(const Ends& ends, int limit) {
  std::vector<Query> queries;
  for (const auto& [source, target, floor] : ends)
    queries.push_back({source, target, floor, limit});
  return queries;
}

auto spec(int vertices, std::span<const int> arcs, std::vector<Choices> bundles,
          std::vector<Integer> weights, Integer unit, std::vector<int> required,
          const Ends& queries, int least, int limit, bool ascending, nb::handle budget) {
  Bundled problem{graph_of(vertices, arcs, std::move(weights), std::move(required)),
                  std::move(bundles),
                  queries_of(queries, limit),
                  least,
                  ascending,
                  std::move(unit)};
  return layered::hand_over(budget,
                            [&](Control& control) { return maker(std::move(problem), control); });
}

class Search {
 public:
  Search(int vertices, std::span<const int> arcs, std::vector<Integer> weights,
         std::vector<int> required, const Ends& queries, int limit, bool by_length)
      : graph_(graph_of(vertices, arcs, std::move(weights), std::move(required))),
        queries_(queries_of(queries, limit)),
        by_length_(by_length) {}

  auto sweep(nb::handle budget) const {
    Sum sum;
    for_each_region<0>(budget, [&]<std::size_t kWords>(const Region& region, Control& control) {
      const Sweep<kWords> spec(region, graph_.weights, by_length_, control);
      const auto outcome = layered::run(spec, control);
      add(sum, outcome.coefficients, outcome.total_states);
    });
    return sum;
  }

  auto meet(int deepest, nb::handle budget) const {
    Sum sum;
    for_each_meeting(deepest, budget, [&](auto& meeting) {
      const auto counts = meeting.count(by_length_);
      add(sum, counts, meeting.states());
    });
    return sum;
  }

  auto gradient(int deepest, nb::handle budget) const {
    for (const Integer& weight : graph_.weights)
      if (static_cast<std::int64_t>(weight.words()[0]) <= 0)
        throw std::invalid_argument("the gradient takes only positive weights");
    Derivatives found;
    for_each_meeting(deepest, budget, [&](auto& meeting) { Gradient(meeting, found).run(); });
    return std::pair(found.count, std::vector<std::pair<std::pair<int, int>, Integer>>(
                                      found.by_arc.begin(), found.by_arc.end()));
  }

  auto forecast(int deepest, std::size_t sample, nb::handle budget) const {
    std::vector<std::pair<double, double>> sizes;
    for_each_meeting(deepest, budget,
                     [&](auto& meeting) { sizes.push_back(meeting.forecast(sample)); });
    return sizes;
  }

 private:
  using Sum = std::pair<std::vector<Integer>, std::size_t>;

  static void add(Sum& sum, std::span<const Integer> counts, std::size_t states) {
    sum.first.resize(std::max(sum.first.size(), counts.size()));
    for (std::size_t k = 0; k < counts.size(); ++k) sum.first[k] += counts[k];
    sum.second += states;
  }

  template <std::size_t kBeyond>
  void for_each_region(nb::handle budget, const auto& use) const {
    supervise(budget, [&](Control& control) {
      for (const Query& query : queries_)
        if (const auto region = find_region(graph_, query, control))
          with_width<kBeyond>(*region, [&]<std::size_t kWords> {
            use.template operator()<kWords>(*region, control);
          });
    });
  }

  void for_each_meeting(int deepest, nb::handle budget, const auto& use) const {
    if (graph_.arcs.size() >= 64 * kMostWordsInPlace || !graph_.required.empty())
      throw std::invalid_argument("halves take neither so many vertices nor required ones");
    std::vector<std::int64_t> weights;
    for (const Integer& weight : graph_.weights) weights.push_back(weight.words()[0]);
    for_each_region<kMostWordsInPlace>(
        budget, [&]<std::size_t kWords>(const Region& region, Control& control) {
          Meeting<kWords> meeting(region, weights, deepest, control);
          use(meeting);
        });
  }

  Graph graph_;
  std::vector<Query> queries_;
  bool by_length_;
};

}  // namespace

NB_MODULE(path_search, m) {
  m.attr("MAX_MEETING_VERTICES") = 64 * kMostWordsInPlace - 1;
  m.def("spec", &spec);
  nb::class_<Search>(m, "Search")
      .def(nb::init<int, std::span<const int>, std::vector<Integer>, std::vector<int>, const Ends&,
                    int, bool>())
      .def("sweep", &Search::sweep)
      .def("meet", &Search::meet)
      .def("gradient", &Search::gradient)
      .def("forecast", &Search::forecast);
}
