// Takes in a Python `Network` whose weights are whole.
#pragma once

#include <unordered_map>

#include "network/network.hpp"
#include "support/bindings.hpp"

namespace symcount::network {

inline Network network_from(nb::handle given) {
  Network network;
  const auto take = [](nb::handle from, auto& to) {
    to = nb::cast<std::decay_t<decltype(to)>>(from);
  };
  const auto flags = [](nb::handle members, std::size_t size) {
    std::vector<char> flags(size);
    for (nb::handle member : members) flags.at(nb::cast<std::size_t>(member)) = true;
    return flags;
  };
  const auto tests = [&](nb::handle from) {
    std::vector<Test> tests;
    for (nb::handle test : from) {
      const int variable = nb::cast<int>(test[0]);
      tests.push_back({variable, flags(test[1], network.sizes.at(variable))});
    }
    return tests;
  };

  take(given.attr("sizes"), network.sizes);
  for (nb::handle from : given.attr("sums")) {
    Sum& sum = network.sums.emplace_back();
    take(from[0], sum.scope), take(from[1], sum.terms), take(from[2], sum.allowed);
  }
  std::unordered_map<PyObject*, std::shared_ptr<std::vector<int>>> known;
  for (nb::handle from : given.attr("tables")) {
    const nb::object rows = from[1];
    auto& cells = known[rows.ptr()];
    if (!cells) {
      cells = std::make_shared<std::vector<int>>();
      for (nb::handle row : rows)
        for (nb::handle cell : row) cells->push_back(nb::cast<int>(cell));
    }
    network.tables.push_back({nb::cast<std::vector<int>>(from[0]), cells});
  }
  for (nb::handle from : given.attr("groups")) {
    Group& group = network.groups.emplace_back();
    take(from[0], group.choices), take(from[1], group.exact);
  }
  for (nb::handle from : given.attr("graphs")) {
    network.graphs.push_back({tests(from[0]), {}, tests(from[2])});
    take(from[1], network.graphs.back().edges);
  }
  network.weights.resize(network.sizes.size());
  for (nb::handle pair : given.attr("weights").attr("items")())
    take(pair[1], network.weights.at(nb::cast<std::size_t>(pair[0])));
  network.auxiliary = flags(given.attr("auxiliary"), network.sizes.size());
  network.derived = flags(given.attr("derived"), network.sizes.size());
  return network;
}

}  // namespace symcount::network
