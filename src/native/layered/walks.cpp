// Samples and listings, as walks from the last layer back to the start.
//
// Idea: every state can be reached, so a walk back meets no dead end. It is a fair sample if it
// takes each arc into its state in proportion to the arc's factor times the value of its source.
// All walks go together, so that one scan of a layer finds the arcs into all their states. The arcs
// are sorted, as the order of a layer depends on the threads.
//
// Cost: less than the forward pass, and a few steps for each walk and layer.
#include "layered/reversible.hpp"
#include "support/hash.hpp"
#include "support/random.hpp"

namespace symcount::layered {
namespace {

struct Entrance {
  std::size_t state;
  const Word* source;
  std::uint32_t move;
  Integer weight;  // Of the ways into the state by this arc and the earlier ones.
};

// The states that some walks are in.
class Positions {
 public:
  Positions(std::size_t key_words, Control& control)
      : words_(key_words), keys_(control), index_(control), filter_(control) {}

  std::size_t size() const { return keys_.size() / words_; }

  void reset(std::size_t most) {
    keys_.clear();
    index_.reset(most);
    filter_.assign(std::bit_ceil(most + 1), 0);
  }

  std::size_t add(const Word* key) {
    const Word hash = hash_of(std::span(key, words_));
    HashIndex::Entry& entry = lookup(key, hash);
    if (!entry) {
      keys_.insert(keys_.end(), key, key + words_);
      entry = static_cast<HashIndex::Entry>(size());
      filter_[hash & (filter_.size() - 1)] |= Word{1} << (hash >> 58);
    }
    return entry - 1;
  }

  // Most keys are absent, and one bit tells so.
  std::optional<std::size_t> find(const Word* key) {
    const Word hash = hash_of(std::span(key, words_));
    if (filter_[hash & (filter_.size() - 1)] >> (hash >> 58) & 1)
      if (const HashIndex::Entry entry = lookup(key, hash)) return entry - 1;
    return {};
  }

 private:
  HashIndex::Entry& lookup(const Word* key, Word hash) {
    return index_.find(hash, [&](HashIndex::Entry entry) {
      return std::equal(key, key + words_, &keys_[(entry - 1) * words_]);
    });
  }

  std::size_t words_;
  ChargedVector<Word> keys_;
  HashIndex index_;
  ChargedVector<Word> filter_;
};

// In each layer, every walk is replaced by those that the caller lets it `take`.
class Walks {
 public:
  Walks(Rewinder& rewinder, std::size_t count)
      : rewinder_(rewinder),
        control_(rewinder.control()),
        positions_(rewinder.key_words(), control_),
        walks_(count, {0, 0}, control_),
        taken_(control_),
        steps_(1, {0, 0}, control_),
        entrances_(control_) {
    positions_.reset(1);
    positions_.add(std::vector<Word>(rewinder.key_words()).data());
  }

  std::size_t size() const { return walks_.size(); }

  std::span<const Entrance> entrances(std::size_t walk) const {
    const std::size_t state = walks_[walk].state;
    return std::span(entrances_).subspan(starts_[state], starts_[state + 1] - starts_[state]);
  }

  void take(std::size_t walk, const Entrance& entrance) { taken_.emplace_back(walk, &entrance); }

  std::vector<Choices> run(const std::function<void()>& choose) {
    rewinder_.each_layer([&](const Snapshot& layer) {
      find_entrances(layer);
      choose();
      move_on(rewinder_.moves(layer.layer));
    });
    std::vector<Choices> solutions;
    for (const Walk& walk : walks_) {
      Choices& made = solutions.emplace_back();
      for (std::size_t step = walk.last_step; step; step = steps_[step].before)
        made.push_back(steps_[step].choice);
      control_.poll();
      control_.charge(sizeof(Choices) + made.capacity() * sizeof(int));
    }
    return solutions;
  }

 private:
  struct Walk {
    std::size_t state, last_step;
  };
  struct Step {
    std::size_t before;
    int choice;
  };

  void find_entrances(const Snapshot& layer) {
    const Format format = layer.format;
    std::vector found(control_.threads(), ChargedVector<Entrance>(control_));
    rewinder_.each_batch(layer, [&](const Arcs& arcs, int worker) {
      for (std::size_t k = 0; k < arcs.size(); ++k)
        if (const auto state = positions_.find(arcs.target(k))) {
          const Arcs::Arc& arc = arcs[k];
          Integer weight = Integer::from_words({arc.source + format.key_words, format.limbs});
          if (arc.factor) weight *= arcs.factor(arc);
          if (weight) found[worker].push_back({*state, arc.source, arc.move, std::move(weight)});
        }
    });
    entrances_.clear();
    for (auto& own : found) std::ranges::move(own, std::back_inserter(entrances_));
    std::ranges::sort(entrances_, [&](const Entrance& a, const Entrance& b) {
      if (a.state != b.state) return a.state < b.state;
      if (a.move != b.move) return a.move < b.move;
      return std::lexicographical_compare(a.source, a.source + format.key_words, b.source,
                                          b.source + format.key_words);
    });
    starts_.assign(positions_.size() + 1, 0);
    for (std::size_t k = 0; k < entrances_.size(); ++k) {
      Entrance& entrance = entrances_[k];
      if (k && entrances_[k - 1].state == entrance.state)
        entrance.weight += entrances_[k - 1].weight;
      starts_[entrance.state + 1] = k + 1;
    }
  }

  void move_on(const std::vector<Choices>& moves) {
    ChargedVector<Walk> next(control_);
    positions_.reset(taken_.size());
    for (const auto& [walk, entrance] : taken_) {
      std::size_t last = walks_[walk].last_step;
      for (const int choice : moves[entrance->move])
        steps_.push_back({std::exchange(last, steps_.size()), choice});
      next.push_back({positions_.add(entrance->source), last});
    }
    walks_.swap(next);
    taken_.clear();
  }

  Rewinder& rewinder_;
  Control& control_;
  Positions positions_;
  ChargedVector<Walk> walks_;
  ChargedVector<std::pair<std::size_t, const Entrance*>> taken_;
  ChargedVector<Step> steps_;  // Walks share them. The first stands for none.
  ChargedVector<Entrance> entrances_;
  std::vector<std::size_t> starts_;  // Of the entrances, by state.
};

}  // namespace

std::vector<Choices> draw(Rewinder& rewinder, std::size_t count, Word seed) {
  Walks walks(rewinder, count);
  Random random(seed);
  return walks.run([&] {
    for (std::size_t walk = 0; walk < count; ++walk) {
      const std::span ways = walks.entrances(walk);
      const Integer rank = ways.size() > 1 ? random.below(ways.back().weight) : 0;
      walks.take(walk, *std::ranges::upper_bound(ways, rank, std::less(), &Entrance::weight));
    }
  });
}

// Solutions are in the lexicographic order of their entrances' places. The first walk retraces
// the bookmark, and the bookmark of the last is kept along the way.
Page list(Rewinder& rewinder, const std::vector<int>& bookmark, std::size_t size) {
  const std::size_t retraced = !bookmark.empty();
  Walks walks(rewinder, 1);
  std::vector<ChargedVector<std::pair<std::uint32_t, int>>> places;  // And earlier walks, by layer.
  Page page;
  page.solutions = walks.run([&] {
    const int first = retraced ? bookmark.at(places.size()) : 0;
    auto& taken = places.emplace_back(rewinder.control());
    for (std::uint32_t walk = 0; walk < walks.size(); ++walk) {
      const std::span ways = walks.entrances(walk);
      for (int k = walk ? 0 : first; k < std::ssize(ways) && taken.size() < size + retraced; ++k)
        walks.take(walk, ways[k]), taken.emplace_back(walk, k);
    }
  });
  page.bookmark.resize(places.size());
  for (std::size_t layer = places.size(), walk = walks.size() - 1; layer-- > 0;)
    std::tie(walk, page.bookmark[layer]) = places[layer][walk];
  page.solutions.erase(page.solutions.begin(), page.solutions.begin() + retraced);
  return page;
}

}  // namespace symcount::layered
