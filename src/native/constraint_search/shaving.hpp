// Finds what a network implies but propagation alone would miss, before the search begins.
//
// Idea: a value is in no solution if it fails at once, or with each value of a neighbour. So a
// difference of two different variables loses its 0. If that leaves some variables with no more
// groups to choose from than they are many, those groups are exact, which prunes far more.
#pragma once

#include "network/network.hpp"
#include "support/control.hpp"

namespace symcount::constraint_search {

// Keeps the count. The work is bounded, and the result depends on the network alone.
// Returns the former number of each choice that is left, numbered by variable and then by value.
std::vector<int> shave(network::Network& network, Control& control);

}  // namespace symcount::constraint_search
