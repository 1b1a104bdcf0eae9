// The sets of a ZDD that keep to a limit on their length, as a circuit with the edges for choices.
//
// Idea: a node becomes one for each length that may be left on reaching it. Lengths beyond that of
// its longest set are all alike, so without a limit the circuit is the diagram itself.
// Cost: at most a step for each node and length.
#pragma once

#include <unordered_map>

#include "circuit/circuit.hpp"
#include "simpath/diagram.hpp"

namespace symcount::simpath {

class Unfolding {
 public:
  Unfolding(const Diagram& diagram, const Measure& measure, Control& control)
      : diagram_(diagram),
        measure_(measure),
        control_(control),
        builder_(measure.weights.size(), control),
        ranges_({{SIZE_MAX, 0}, {0, 0}}, control) {
    for (const auto& [edge, lo, hi] : std::span(diagram.nodes).subspan(kTerminals)) {
      const std::size_t length = measure.lengths[edge];
      ranges_.push_back({std::min(ranges_[lo].shortest, ranges_[hi].shortest + length),
                         std::max(ranges_[lo].longest, ranges_[hi].longest + length)});
    }
  }

  std::unique_ptr<circuit::Circuit> circuit() && {
    return builder_.finish(within(diagram_.root, measure_.limit), measure_.weights);
  }

 private:
  struct Range {
    std::size_t shortest, longest;
  };
  static constexpr std::size_t kBytesOfAnEntry = 48;

  circuit::Node within(Ref ref, std::size_t left) {
    if (left < ranges_[ref].shortest) return circuit::kNothing;
    if (ref == kUnit) return circuit::kEmpty;
    left = std::min(left, ranges_[ref].longest);
    const Word key = Word{left} << 32 | ref;
    if (const auto known = made_.find(key); known != made_.end()) return known->second;
    control_.poll();
    control_.charge(kBytesOfAnEntry);
    const auto [edge, lo, hi] = diagram_.nodes[ref];
    const std::size_t mark = terms_.mark(), length = measure_.lengths[edge];
    terms_.add({within(lo, left)});
    if (length <= left)
      terms_.add({circuit::choice(static_cast<int>(edge)), within(hi, left - length)});
    return made_[key] = builder_.sum(terms_, mark);
  }

  const Diagram& diagram_;
  const Measure& measure_;
  Control& control_;
  circuit::Builder builder_;
  circuit::Terms terms_;
  ChargedVector<Range> ranges_;
  std::unordered_map<Word, circuit::Node> made_;
};

}  // namespace symcount::simpath
