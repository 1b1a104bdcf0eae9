// A constraint network, as `symcount.structures.network` describes it, with whole weights.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "support/integer.hpp"

namespace symcount::network {

using Interval = std::pair<std::int64_t, std::int64_t>;

struct Sum {
  std::vector<int> scope;
  std::vector<std::vector<std::int64_t>> terms;
  std::vector<Interval> allowed;
};

struct Table {
  std::vector<int> scope;
  std::shared_ptr<const std::vector<int>> cells;  // Row by row. Tables that are alike share them.
};

struct Group {
  std::vector<std::pair<int, int>> choices;
  bool exact;
};

struct Test {
  int variable;
  std::vector<char> passes;  // By value.
};

struct Connected {
  std::vector<Test> nodes;
  std::vector<std::pair<int, int>> edges;
  std::vector<Test> chosen;
};

struct Network {
  int variables() const { return static_cast<int>(sizes.size()); }

  std::vector<int> sizes;
  std::vector<Sum> sums;
  std::vector<Table> tables;
  std::vector<Group> groups;
  std::vector<Connected> graphs;
  std::vector<std::vector<Integer>> weights;  // By variable; empty if all its values weigh 1.
  std::vector<char> auxiliary, derived;       // By variable.
};

}  // namespace symcount::network
