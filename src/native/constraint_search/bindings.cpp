#include "network/bindings.hpp"

#include "constraint_search/probes.hpp"
#include "constraint_search/search.hpp"
#include "constraint_search/shaving.hpp"
#include "support/finished.hpp"
#include "support/team.hpp"

using namespace symcount;
using namespace symcount::constraint_search;

namespace {

// The forms that Python holds, and pickles.
using PlainStrategy = std::tuple<int, bool, std::vector<double>>;
using PlainBranches = std::vector<std::vector<int>>;

Strategy strategy_from(const PlainStrategy& plain) {
  const auto& [rule, any_item, failures] = plain;
  return {static_cast<Rule>(rule), any_item, failures};
}

std::vector<Branch> branches_from(const PlainBranches& plain) {
  std::vector<Branch> branches;
  for (const std::vector<int>& numbers : plain) {
    Branch& branch = branches.emplace_back();
    for (std::size_t k = 0; k + 2 < numbers.size(); k += 3)
      branch.push_back({numbers[k], numbers[k + 1], numbers[k + 2]});
  }
  return branches;
}

// Runs `kernel(model, control)`.
template <class Kernel>
auto on_model(nb::handle given, nb::handle budget, Kernel&& kernel) {
  network::Network network = network::network_from(given);
  return supervise(budget, [&](Control& control) {
    shave(network, control);
    return kernel(Model(network, control), control);
  });
}

// The tasks share nothing, so that the circuit does not depend on which thread is quicker.
std::unique_ptr<Compiled> record(const Model& model, const Strategy& strategy, std::size_t tasks,
                                 bool thorough, Control& control) {
  std::vector<Integer> weights;
  for (int v = 0; v < model.variables(); ++v) {
    const std::vector<Integer>& own = model.network.weights[v];
    weights.insert(weights.end(), own.begin(), own.end());
    weights.resize(model.choice(v, model.network.sizes[v]), 1);
  }
  circuit::Builder builder(weights.size(), control);
  const std::vector<Branch> branches = split(model, strategy, {{}}, tasks, control);
  std::vector<circuit::Node> nodes(branches.size());
  Team(control).for_each(branches.size(), [&](std::size_t task, int) {
    Memo memo(control, control.memory_left() / 4 / control.threads());
    Search search(model, strategy, thorough, Recording(model, builder), memo, nullptr, control);
    nodes[task] = search.solve(branches[task]).node;
    control.report(static_cast<double>(task) / static_cast<double>(branches.size()));
  });
  circuit::Terms terms;
  for (const circuit::Node node : nodes) terms.add({node});
  return builder.finish(builder.sum(terms, 0), weights);
}

}  // namespace

NB_MODULE(constraint_search, m) {
  m.def("forecasts", [](nb::handle network, double effort, nb::handle budget) {
    return on_model(network, budget, [&](const Model& model, Control& control) {
      std::vector<std::pair<PlainStrategy, double>> plain;
      for (const auto& [s, work] : forecasts(model, effort, control))
        plain.push_back({{static_cast<int>(s.rule), s.any_item, s.failures}, work});
      return plain;
    });
  });

  m.def("branches", [](nb::handle network, const PlainStrategy& strategy, std::size_t wanted,
                       nb::handle budget) {
    return on_model(network, budget, [&](const Model& model, Control& control) {
      PlainBranches plain;
      for (const Branch& branch : split(model, strategy_from(strategy), {{}}, wanted, control)) {
        std::vector<int>& numbers = plain.emplace_back();
        for (const auto [item, low, high] : branch)
          numbers.insert(numbers.end(), {item, low, high});
      }
      return plain;
    });
  });

  m.def("count", [](nb::handle network, const PlainStrategy& plain, const PlainBranches& roots,
                    std::size_t tasks, bool thorough, nb::handle budget) {
    return adding_up([&](Integer& total) {
      on_model(network, budget, [&](const Model& model, Control& control) {
        const Strategy strategy = strategy_from(plain);
        Agenda agenda(split(model, strategy, branches_from(roots), tasks, control), total, control);
        Memo memo(control);
        Team(control).run([&](int) {
          Search search(model, strategy, thorough, Counting(model), memo, &agenda, control);
          try {
            while (const auto branch = agenda.take()) agenda.finish(search.solve(*branch));
          } catch (...) {
            agenda.abandon(search.finished());
            throw;
          }
        });
      });
    });
  });

  m.def("record", [](nb::handle given, const PlainStrategy& plain, std::size_t tasks, bool thorough,
                     nb::handle budget) {
    network::Network network = network::network_from(given);
    Choices left;
    nb::object compiled = compile(budget, [&](Control& control) {
      left = shave(network, control);
      return record(Model(network, control), strategy_from(plain), tasks, thorough, control);
    });
    return std::pair(compiled, left);
  });
}
