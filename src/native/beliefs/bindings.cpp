#include "network/bindings.hpp"

#include "beliefs/all_different.hpp"
#include "beliefs/connected.hpp"
#include "beliefs/dive.hpp"
#include "beliefs/sum.hpp"

using namespace symcount;
using namespace symcount::beliefs;

namespace {

using Matchings = std::vector<std::vector<int>>;

FactorGraph graph_of(const network::Network& network, const Matchings& matchings,
                     std::size_t max_arcs, std::size_t max_steps) {
  FactorGraph graph(network.sizes);
  for (const auto& table : network.tables)
    graph.add(std::make_unique<TableFactor>(table, graph.domains));
  for (const auto& sum : network.sums)
    graph.add(std::make_unique<SumFactor>(sum, graph.domains, max_steps));
  for (const auto& members : matchings) {
    std::vector<network::Group> groups;
    for (const int member : members) groups.push_back(network.groups.at(member));
    graph.add(std::make_unique<AllDifferentFactor>(groups, graph.domains, max_arcs));
  }
  for (const auto& connected : network.graphs)
    graph.add(std::make_unique<ConnectedFactor>(connected, graph.domains));
  return graph;
}

class Kernel {
 public:
  using Narrowed = std::vector<std::pair<int, std::vector<int>>>;
  using Figures = std::vector<std::vector<double>>;

  Kernel(const network::Network& network, const Matchings& matchings, std::vector<double> priors,
         bool densities, std::size_t max_arcs, std::size_t max_steps)
      : graph_(graph_of(network, matchings, max_arcs, max_steps)),
        messages_(graph_, std::move(priors)),
        derived_(network.derived),
        method_(densities ? Method::kMaxDensity : Method::kBelief) {}
  Kernel(const Kernel&) = delete;

  std::optional<Figures> estimate(const Narrowed& narrowed, Effort effort, Control& control) {
    if (!restrict_to(narrowed, control)) return std::nullopt;
    const std::vector<double>& all = messages_.estimate(method_, effort, control);
    const Domains& domains = graph_.domains;
    Figures figures;
    for (int v = 0; v < domains.variables(); ++v) {
      auto& own = figures.emplace_back(domains.initial_size(v));
      for (const int x : domains.values(v)) own[x] = all[domains.choice(v, x)];
    }
    return figures;
  }

  Outcome dive(const Narrowed& narrowed, Control& control) {
    if (!restrict_to(narrowed, control)) return {.values = {}, .failures = 1};
    return Dive(graph_, messages_, derived_, method_, control).run();
  }

 private:
  bool restrict_to(const Narrowed& narrowed, Control& control) {
    const Domains& domains = graph_.domains;
    std::vector<char> flags(domains.choices(), true);
    for (const auto& [v, values] : narrowed) {
      std::fill_n(&flags.at(domains.choice(v, 0)), domains.initial_size(v), false);
      for (const int x : values) flags.at(domains.choice(v, x)) = true;
    }
    return graph_.restrict_to(flags, control);
  }

  FactorGraph graph_;
  Messages messages_;
  std::vector<char> derived_;
  Method method_;
};

}  // namespace

NB_MODULE(beliefs, m) {
  nb::class_<Kernel>(m, "Kernel")
      .def("__init__",
           [](Kernel* self, nb::handle network, const Matchings& matchings,
              std::vector<double> priors, bool densities, std::size_t max_arcs,
              std::size_t max_steps) {
             new (self) Kernel(network::network_from(network), matchings, std::move(priors),
                               densities, max_arcs, max_steps);
           })
      .def("estimate",
           [](Kernel& self, const Kernel::Narrowed& narrowed, int rounds, double tolerance,
              nb::handle budget) {
             return supervise(budget, [&](Control& control) {
               return self.estimate(narrowed, {rounds, tolerance}, control);
             });
           })
      .def("dive", [](Kernel& self, const Kernel::Narrowed& narrowed, nb::handle budget) {
        const auto [values, solved, failures] =
            supervise(budget, [&](Control& control) { return self.dive(narrowed, control); });
        return std::tuple(values, solved, failures);
      });
}
