// Grows all paths as sweep.hpp does, but takes every step and tells all vertices apart.
//
// A first layer chooses the query. Then one layer ends a path or prunes its free vertices, and the
// next moves its head. Where paths must ascend, so that each is found in one direction only, a
// state also has the lowest choice by which it may still end.
#include "path_search/kept_search.hpp"

#include <climits>
#include <deque>

#include "layered/engine.hpp"
#include "path_search/bit_graph.hpp"

namespace symcount::path_search {
namespace {

struct Plan {
  Bundled problem;
  std::vector<Region> regions;
  std::size_t words = 1;
  int rounds = 0;
};

template <std::size_t kWords>
class KeptSearch {
  using Set = VertexSet<kWords>;

 public:
  // A key is a `Place` and the free vertices. That of zeros is for the finished paths.
  static constexpr std::size_t kKeyWords = kWords ? kWords + 2 : 0;

  struct Scratch {
    std::vector<Word> key;
    std::vector<Set> within;
    std::uint64_t work = 0;
  };

  KeptSearch(const Plan& plan, Control& control)
      : plan_(plan),
        problem_(plan.problem),
        control_(control),
        words_(kWords ? kWords : plan.words) {
    for (const Region& region : plan.regions) {
      graphs_.emplace_back(region, words_, control);
      Set& required = required_.emplace_back(words_);
      for (const int vertex : region.required) required.add(vertex);
    }
    layered::Mass all;
    all.add(problem_.unit);
    for (const Integer& weight : problem_.graph.weights) all.add(weight);
    gain_bits_ = all.bits();
  }

  std::vector<Word> start() const { return std::vector<Word>(words_ + 2); }
  std::size_t layers() const { return 2 * plan_.rounds + 2; }
  Scratch scratch() const { return {start(), {}}; }

  layered::Step step(std::size_t layer) const {
    if (layer == 0) return {std::bit_width(graphs_.size()), graphs_.size() + 1};
    return {gain_bits_, layer % 2 ? 2u : 4u};
  }

  std::size_t choices() const { return problem_.graph.weights.size(); }

  std::vector<Choices> moves(std::size_t) const {
    std::vector<Choices> found(1);
    for (std::size_t choice = 0; choice < choices(); ++choice)
      found.push_back({static_cast<int>(choice)});
    return found;
  }

  void expand(std::size_t layer, const Word* key, Scratch& scratch, auto& emit) const {
    if (layer == 0) return begin(scratch, emit);
    if (!key[0]) return layer % 2 ? emit(key) : emit(key, problem_.unit);
    const Place place{key[0] - 1, static_cast<int>(key[1] >> 32), static_cast<int>(key[1])};
    const Set free(key + 2, words_);
    if (layer % 2 == 0) return move(place, free, scratch, emit);
    const int length = static_cast<int>(layer / 2);
    prune(place, free, plan_.regions[place.region].limit - length, scratch, emit);
    if (length >= problem_.least && !free.meets(required_[place.region]))
      for (const int choice : exits(place.region, place.head))
        if (choice >= place.lowest) take(choice, finished_.data(), emit);
  }

 private:
  struct Place {
    std::size_t region;
    int lowest, head;
  };

  static const Word* pack(const Place& place, const Set& free, Scratch& scratch) {
    Word* key = scratch.key.data();
    key[0] = place.region + 1;
    key[1] = static_cast<Word>(place.lowest) << 32 | static_cast<Word>(place.head);
    for (std::size_t i = 0; i < free.size(); ++i) key[i + 2] = free[i];
    return key;
  }

  std::span<const int> exits(std::size_t region, int vertex) const {
    const int bundle = plan_.regions[region].exits[vertex];
    return bundle == kNoArc ? std::span<const int>() : problem_.bundles[bundle];
  }

  void take(int choice, const Word* key, auto& emit) const {
    emit.choose(choice + 1);
    emit(key, problem_.graph.weights[choice]);
  }

  void begin(Scratch& scratch, auto& emit) const {
    for (std::size_t region = 0; region < graphs_.size(); ++region) {
      const int source = plan_.regions[region].source();
      Set all(words_);
      for (int vertex = 0; vertex < source; ++vertex) all.add(vertex);
      emit(pack({region, 0, source}, all, scratch));
    }
  }

  void prune(Place place, const Set& free, int steps, Scratch& scratch, auto& emit) const {
    if (steps <= 0) return;
    scratch.work += 30 + (kWords ? 20 + 2 * kWords : 80 + words_) * free.count();
    if (scratch.work > 1 << 16) control_.spend(std::exchange(scratch.work, 0));
    const Set usable = graphs_[place.region].usable(place.head, free, steps, scratch.within);
    const Set due = free & required_[place.region];
    if (!usable || due - usable || due.count() > steps) return;
    if (problem_.ascending && (place.lowest = lowest_exit(place, usable)) == INT_MAX) return;
    emit(pack(place, usable, scratch));
  }

  int lowest_exit(const Place& place, const Set& free) const {
    int lowest = INT_MAX;
    free.for_each([&](int vertex) {
      for (const int choice : exits(place.region, vertex))
        if (choice >= place.lowest) lowest = std::min(lowest, choice);
    });
    return lowest;
  }

  void move(const Place& place, Set free, Scratch& scratch, auto& emit) const {
    const Region& region = plan_.regions[place.region];
    const bool first = problem_.ascending && place.head == region.source();
    for (const auto [next, bundle] : region.arcs[place.head]) {
      if (!free.has(next)) continue;
      free.remove(next);
      for (const int choice : problem_.bundles[bundle])
        take(choice, pack({place.region, first ? choice + 1 : place.lowest, next}, free, scratch),
             emit);
      free.add(next);
    }
  }

  const Plan& plan_;
  const Bundled& problem_;
  Control& control_;
  const std::size_t words_;
  const std::vector<Word> finished_ = start();
  std::deque<BitGraph<kWords>> graphs_;
  std::vector<Set> required_;
  std::size_t gain_bits_;
};

template <std::size_t kWords, std::size_t... kLarger>
layered::Maker fitted_maker(std::shared_ptr<const Plan> plan) {
  if constexpr (sizeof...(kLarger) > 0)
    if (plan->words > kWords) return fitted_maker<kLarger...>(plan);
  return layered::maker([plan](Control& control) { return KeptSearch<kWords>(*plan, control); });
}

}  // namespace

layered::Maker maker(Bundled problem, Control& control) {
  const auto plan = std::make_shared<Plan>();
  for (const Query& query : problem.queries)
    if (auto region = find_region(problem.graph, query, control)) {
      for (const auto& arcs : region->arcs)
        control.charge(sizeof(arcs) + arcs.size() * sizeof(Arc));
      plan->words = std::max(plan->words, (region->arcs.size() + 63) / 64);
      plan->rounds = std::max(plan->rounds, region->limit);
      plan->regions.push_back(std::move(*region));
    }
  plan->problem = std::move(problem);
  return fitted_maker<1, 2, 5, 0>(plan);
}

}  // namespace symcount::path_search
