// Writes the script of a sweep over a network's variables in a given order.
#pragma once

#include <cmath>
#include <optional>

#include "constraint_sweep/sorter.hpp"
#include "support/control.hpp"

namespace symcount::constraint_sweep {

// Constraints that are alike, and read in a like order, share one diagram.
using Diagrams = std::map<std::vector<std::int64_t>, Diagram>;

class Compiler {
 public:
  Compiler(const network::Network& network, std::span<const int> order, Diagrams& diagrams)
      : network_(network),
        order_(order),
        diagrams_(diagrams),
        place_(order.size()),
        agenda_(order.size()),
        masks_(order.size()) {
    for (int k = 0; k < std::ssize(order); ++k) place_.at(order[k]) = agenda_[k].needed_until = k;
  }

  // Nothing if the keys would be too long.
  std::optional<Script> run(std::span<const Lanes> symmetries, Control& control) {
    for (const network::Sum& sum : network_.sums) enter(sum), control.poll();
    for (const network::Table& table : network_.tables) enter(table), control.poll();
    for (const network::Group& group : network_.groups) enter(group);
    for (const network::Connected& graph : network_.graphs)
      if (!enter(graph)) return {};
    for (const Lanes& lanes : symmetries)
      sorter_.enter(lanes, masks_, [&](int constraint) { return state_of(constraint); });
    std::vector<double> forgotten(order_.size());
    double remembered = 0, bits = 0;
    for (int k = 0; k < std::ssize(order_); ++k) {
      control.poll();
      Layer& layer = script_.layers.emplace_back(write(k));
      if (layout_.words() > kMostWords) return {};
      const double entropy = entropy_ - sorter_.write(order_[k], layer);
      layer.states = std::exp2(bits);
      const double own = std::log2(layer.successors);
      remembered += std::log2(layer.size),
          forgotten[agenda_[k].needed_until] += std::log2(layer.size);
      bits = std::min({bits + own, remembered -= forgotten[k], entropy, kMostBits});
    }
    for (int variable = 0; variable < std::ssize(order_); ++variable) {
      script_.layers[place_[variable]].first_choice = static_cast<int>(script_.choices);
      script_.choices += size(variable);
    }
    script_.words = layout_.words();
    for (Layer& layer : script_.layers) price(layer);
    return std::move(script_);
  }

 private:
  static constexpr std::size_t kMostWords = 64, kMostFrontier = 100;
  static constexpr double kMostDiagramArcs = 30'000, kMostBits = 900;

  struct Machine {
    const Diagram* diagram;
    const Counter* counter;
    int last;  // Its last variable.
    Held state = {};
    std::size_t depth = 0;
  };
  struct Item {
    bool exact;
    int last;  // Its last layer.
    Held taken = {};
    std::vector<std::pair<int, int>> masked = {};  // Its choices that have a bit in a mask.
  };
  struct Graph {
    int label_bits = 0;
    std::vector<int> last;  // By node: its last layer.
    std::vector<std::pair<int, Held>> frontier;
    Held closed;
    int end = 0;
  };
  struct Touch {
    int graph;
    Partition::Join join;  // Between nodes.
  };
  struct Agenda {
    std::vector<int> machines;
    std::vector<std::pair<int, int>> choices;  // Each an item and a value; by item.
    std::vector<Touch> touches;                // By graph.
    int needed_until;
    bool is_last = false;  // Of some constraint.
  };

  int size(int variable) const { return network_.sizes[variable]; }

  // The places of a scope, in the order of the sweep.
  std::vector<int> reading(const std::vector<int>& scope) const {
    std::vector<int> places(scope.size());
    std::iota(places.begin(), places.end(), 0);
    std::ranges::sort(places, {}, [&](int place) { return place_[scope[place]]; });
    return places;
  }

  std::vector<int> sizes_of(const std::vector<int>& scope, const std::vector<int>& places) const {
    std::vector<int> sizes;
    for (const int place : places) sizes.push_back(size(scope[place]));
    return sizes;
  }

  void enter(const network::Sum& sum) {
    const std::vector<int> places = reading(sum.scope), sizes = sizes_of(sum.scope, places);
    std::vector<std::int64_t> key{std::ssize(sizes)};
    key.insert(key.end(), sizes.begin(), sizes.end());
    for (const int place : places)
      key.insert(key.end(), sum.terms[place].begin(), sum.terms[place].end());
    for (const auto& [low, high] : sum.allowed) key.insert(key.end(), {low, high});
    auto known = diagrams_.find(key);
    if (known == diagrams_.end()) {
      auto counter = std::make_unique<Counter>(sum, places);
      double arcs = sizes[0];
      for (std::size_t k = 1; k < sizes.size(); ++k) arcs += counter->states(k - 1) * sizes[k];
      if (arcs > kMostDiagramArcs)
        return enter(sum.scope, places, nullptr,
                     script_.counters.emplace_back(std::move(counter)).get());
      known = diagrams_.try_emplace(std::move(key), *counter, sizes).first;
    }
    enter(sum.scope, places, &known->second, nullptr);
  }

  void enter(const network::Table& table) {
    const std::vector<int> places = reading(table.scope), sizes = sizes_of(table.scope, places);
    std::vector<std::int64_t> key{-1, reinterpret_cast<std::intptr_t>(table.cells.get())};
    key.insert(key.end(), places.begin(), places.end());
    key.insert(key.end(), sizes.begin(), sizes.end());
    const auto entry = diagrams_.try_emplace(std::move(key), table, places, sizes).first;
    enter(table.scope, places, &entry->second, nullptr);
  }

  void enter(const std::vector<int>& scope, const std::vector<int>& places, const Diagram* diagram,
             const Counter* counter) {
    const int last = scope[places.back()];
    for (const int place : std::span(places).first(diagram ? diagram->levels.size() : scope.size()))
      note(place_[scope[place]], place_[last])
          .machines.push_back(static_cast<int>(machines_.size()));
    agenda_[place_[last]].is_last = true;
    machines_.push_back({diagram, counter, last});
  }

  void enter(const network::Group& group) {
    int last = 0;
    for (const auto& [variable, value] : group.choices) last = std::max(last, place_[variable]);
    for (const auto& [variable, value] : group.choices)
      note(place_[variable], last).choices.emplace_back(items_.size(), value);
    agenda_[last].is_last = true;
    items_.push_back({group.exact, last});
  }

  // A node that is always chosen comes to the frontier only with its first edge.
  bool enter(const network::Connected& connected) {
    const int nodes = static_cast<int>(connected.nodes.size()),
              layers = static_cast<int>(order_.size());
    Graph graph;
    graph.last.assign(nodes, 0);
    std::vector<int> first(nodes, layers);
    std::vector<std::pair<int, Partition::Join>> joins;
    const auto add = [&](int layer, const network::Test& test, int a, int b) {
      joins.push_back({layer, {&test.passes, a, b}});
      graph.end = std::max(graph.end, layer);
      for (const int node : {a, b})
        first[node] = std::min(first[node], layer),
        graph.last[node] = std::max(graph.last[node], layer);
    };
    for (std::size_t k = 0; k < connected.edges.size(); ++k) {
      const network::Test& test = connected.chosen[k];
      add(place_[test.variable], test, connected.edges[k].first, connected.edges[k].second);
    }
    for (int node = 0; node < nodes; ++node) {
      const network::Test& test = connected.nodes[node];
      const bool follows = std::ranges::min(test.passes) && first[node] < layers;
      add(follows ? first[node] : place_[test.variable], test, node, node);
      if (follows) joins.back().second.passes = nullptr;
    }
    for (const auto& [layer, join] : joins)
      note(layer, graph.end).touches.push_back({static_cast<int>(graphs_.size()), join});
    std::vector<int> change(layers + 1);
    for (int node = 0; node < nodes; ++node) ++change[first[node]], --change[graph.last[node] + 1];
    std::partial_sum(change.begin(), change.end(), change.begin());
    const auto widest = static_cast<std::size_t>(std::ranges::max(change));
    graph.label_bits = static_cast<int>(std::bit_width(widest));
    graphs_.push_back(std::move(graph));
    return widest <= kMostFrontier;
  }

  // Sums come first, then tables, then groups.
  Sorter::State state_of(std::size_t constraint) const {
    if (constraint >= machines_.size()) return {&items_.at(constraint - machines_.size()).taken, 0};
    const Machine& machine = machines_[constraint];
    if (constraint < network_.sums.size()) return {&machine.state, !machine.diagram};
    return {&machine.state, reinterpret_cast<std::intptr_t>(machine.diagram)};
  }

  Agenda& note(int layer, int until) {
    agenda_[layer].needed_until = std::max(agenda_[layer].needed_until, until);
    return agenda_[layer];
  }

  Field release(Held& held, Layer& layer) {
    layout_.give(held.field, layer);
    entropy_ -= held.bits;
    return std::exchange(held, {}).field;
  }

  Field hold(Held& held, Field field, double bits) {
    entropy_ += bits - held.bits;
    sorter_.notice(held);
    return (held = {field, bits}).field;
  }

  Layer write(int k) {
    const int variable = order_[k];
    Layer layer;
    layer.size = size(variable);
    layer.successors = network_.derived[variable] && agenda_[k].is_last ? 1 : layer.size;
    layer.forbidden = release(masks_[variable], layer);
    layer.barred.assign(layer.size, false);
    weigh(network_.weights[variable], layer);
    std::vector<std::vector<Effect>> effects(layer.size);
    for (const int machine : agenda_[k].machines) advance(machines_[machine], layer, effects);
    choose(k, layer, effects);
    const std::span<const Touch> touches = agenda_[k].touches;
    for (std::size_t first = 0, last = 0; first < touches.size(); first = last) {
      while (last < touches.size() && touches[last].graph == touches[first].graph) ++last;
      connect(k, touches.subspan(first, last - first), layer);
    }
    for (const std::vector<Effect>& own : effects) {
      layer.first_effect.push_back(static_cast<int>(layer.effects.size()));
      layer.effects.insert(layer.effects.end(), own.begin(), own.end());
    }
    layer.first_effect.push_back(static_cast<int>(layer.effects.size()));
    return layer;
  }

  static void weigh(const std::vector<Integer>& weights, Layer& layer) {
    layer.gain_bits = std::bit_width(static_cast<unsigned>(layer.size - 1));
    if (weights.empty()) return;
    layer.weights = &weights;
    std::size_t words = 0;
    for (const Integer& weight : weights) words = std::max(words, weight.words().size());
    layer.gain_bits += 64 * words;
  }

  static Effect& effect(std::vector<Effect>& effects, int word) {
    const auto known = std::ranges::find(effects, word, &Effect::word);
    return known == effects.end() ? effects.emplace_back(Effect{word}) : *known;
  }

  void advance(Machine& machine, Layer& layer, std::vector<std::vector<Effect>>& effects) {
    const std::size_t depth = machine.depth++;
    Stage stage{release(machine.state, layer), {}, nullptr, machine.counter, depth};
    if (const Counter* counter = machine.counter) {
      const double bits = std::log2(counter->states(depth));
      stage.to = hold(machine.state, layout_.take_for(counter->largest(depth)), bits);
      return layer.stages.push_back(stage);
    }
    const Diagram& diagram = *machine.diagram;
    stage.level = &diagram.levels[depth];
    if (depth + 1 < diagram.levels.size()) {
      const std::size_t nodes = std::max<std::size_t>(1, diagram.levels[depth + 1].nodes.size());
      stage.to = hold(machine.state, layout_.take_for(nodes - 1), std::log2(nodes));
    } else if (diagram.ends_in_mask) {
      stage.to = widen_mask(machine.last, diagram.masks, layer);
    }
    if (depth > 0) return layer.stages.push_back(stage);
    const Diagram::Node& root = stage.level->nodes[0];
    for (int value = 0; value < layer.size; ++value) {
      const bool inside = root.range.first <= value && value < root.range.last;
      if (const Word to = inside ? stage.level->arcs[root.arcs + value] : kDead; to == kDead)
        layer.barred[value] = true;
      else if (to)
        effect(effects[value], stage.to.word).set |= to << stage.to.shift;
    }
  }

  // A mask also holds the values whose items are taken, so that equal futures have equal keys.
  Field widen_mask(int variable, std::size_t ways, Layer& layer) {
    Held& held = masks_[variable];
    Field mask = held.field;
    if (!mask.mask) {
      mask = layout_.take(size(variable));
      for (const auto& [number, value] : agenda_[place_[variable]].choices) {
        Item& item = items_[number];
        item.masked.emplace_back(variable, value);
        if (item.taken.field.mask) layer.imports.emplace_back(item.taken.field, mask.bit(value));
      }
    }
    watch(mask, layer);
    const double bits = held.bits + std::log2(std::max<std::size_t>(ways, 1));
    return hold(held, mask, std::min<double>(bits, size(variable)));
  }

  static void watch(const Field& mask, Layer& layer) {
    const auto same = [&](const Field& other) {
      return other.word == mask.word && other.shift == mask.shift;
    };
    if (std::ranges::none_of(layer.masks, same)) layer.masks.push_back(mask);
  }

  void choose(int k, Layer& layer, std::vector<std::vector<Effect>>& effects) {
    const auto& choices = agenda_[k].choices;
    std::vector<char> takes(layer.size);
    for (std::size_t first = 0, last = 0; first < choices.size(); first = last) {
      Item& item = items_[choices[first].first];
      while (last < choices.size() && choices[last].first == choices[first].first) ++last;
      const auto own = std::span(choices).subspan(first, last - first);
      const Field before = item.last == k ? release(item.taken, layer) : item.taken.field;
      if (item.last > k && !before.mask) hold(item.taken, layout_.take(1), 1);
      std::erase_if(item.masked, [&](const auto& choice) { return place_[choice.first] <= k; });
      for (const auto& [number, value] : own) {
        effect(effects[value], before.word).care |= before.bits();
        effect(effects[value], item.taken.field.word).set |= item.taken.field.bits();
        for (const auto& [variable, other] : item.masked) {
          const Field bit = masks_[variable].field.bit(other);
          effect(effects[value], bit.word).set |= bit.bits();
        }
      }
      for (const auto& [variable, other] : item.masked) watch(masks_[variable].field, layer);
      if (item.last > k || !item.exact) continue;
      std::ranges::fill(takes, false);
      for (const auto& [number, value] : own) takes[value] = true;
      for (int value = 0; value < layer.size; ++value) {
        if (takes[value]) continue;
        Effect& needed = effect(effects[value], before.word);
        needed.care |= before.bits(), needed.want |= before.bits();
        if (!before.mask) layer.barred[value] = true;
      }
    }
  }

  void connect(int k, std::span<const Touch> touches, Layer& layer) {
    constexpr double kBitsOfALabel = 1.8;
    Graph& graph = graphs_[touches[0].graph];
    Partition& partition = layer.partitions.emplace_back();
    const auto slot = [&](int node) {
      auto known = std::ranges::find(graph.frontier, node, &std::pair<int, Held>::first);
      if (known == graph.frontier.end()) known = graph.frontier.insert(known, {node, {}});
      return static_cast<int>(known - graph.frontier.begin());
    };
    for (const auto& [number, join] : touches)
      partition.joins.push_back({join.passes, slot(join.a), slot(join.b)});
    for (auto& [node, label] : graph.frontier) partition.before.push_back(release(label, layer));
    partition.was_closed = release(graph.closed, layer);
    for (auto& [node, label] : graph.frontier) {
      if (graph.last[node] > k) hold(label, layout_.take(graph.label_bits), kBitsOfALabel);
      partition.after.push_back(label.field);
    }
    if (graph.end > k) partition.is_closed = hold(graph.closed, layout_.take(1), 0);
    std::erase_if(graph.frontier, [&](const auto& each) { return graph.last[each.first] <= k; });
  }

  void price(Layer& layer) const {
    constexpr double kState = 8, kSuccessor = 6, kWord = 3, kTest = 1.5, kLabel = 3;
    double labels = 0;
    for (const Partition& each : layer.partitions) labels += std::ssize(each.before);
    for (const Sorting& each : layer.sortings) labels += static_cast<double>(each.fields());
    const double once = kState + kTest * (std::ssize(layer.stages) + std::ssize(layer.imports));
    const double tests = std::ssize(layer.stages) + std::ssize(layer.masks) +
                         static_cast<double>(layer.effects.size()) / layer.size;
    const double each = kSuccessor + kWord * script_.words + kTest * tests + kLabel * labels;
    layer.nanoseconds = once + (1 + layer.successors) / 2 * each;
    layer.state_work = static_cast<std::size_t>(once);
    layer.value_work = static_cast<std::size_t>(each);
  }

  const network::Network& network_;
  const std::span<const int> order_;
  Diagrams& diagrams_;
  std::vector<int> place_;
  std::vector<Agenda> agenda_;  // By layer.
  std::vector<Held> masks_;     // By variable.
  std::vector<Machine> machines_;
  std::vector<Item> items_;
  std::vector<Graph> graphs_;
  Layout layout_;
  Sorter sorter_;
  double entropy_ = 0;  // The bits of all that is held.
  Script script_;
};

}  // namespace symcount::constraint_sweep
