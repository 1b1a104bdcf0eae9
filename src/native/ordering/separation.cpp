#include "ordering/separation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <random>
#include <tuple>
#include <utility>

#include "support/distances.hpp"

namespace symcount::ordering {
namespace {

using Random = std::mt19937_64;

// Ties go to the oldest candidate, which suits meshes, or to the newest, which suits trees.
std::vector<int> greedy_order(const Graph& graph, bool newest, Random& random, Control& control) {
  const std::size_t size = graph.size();
  std::vector<int> order, unreached(size), distance(size, kUnreached);
  std::vector<char> reached(size), placed(size);
  for (std::size_t v = 0; v < size; ++v) unreached[v] = static_cast<int>(graph[v].size()) + 1;

  using Candidate = std::tuple<int, std::int64_t, int>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates;
  std::int64_t clock = 0;
  const auto offer = [&](int v) {
    if (!placed[v]) candidates.emplace(--unreached[v], newest ? --clock : ++clock, v);
  };
  const auto reach = [&](int v) {
    if (std::exchange(reached[v], true)) return;
    offer(v);
    for (const int next : graph[v]) offer(next);
  };

  for (std::size_t i = 0, offset = random() % size; i < size; ++i) {
    const int root = static_cast<int>((i + offset) % size);
    if (distance[root] != kUnreached) continue;
    const std::vector<int> component = breadth_first({root}, distance, [&](int v, auto&& visit) {
      for (const int next : graph[v]) visit(next);
    });
    candidates.emplace(0, 0, component.back());
    while (!candidates.empty()) {
      const int v = std::get<2>(candidates.top());
      candidates.pop();
      if (std::exchange(placed[v], true)) continue;
      control.poll();
      order.push_back(v);
      reach(v);
      for (const int next : graph[v]) reach(next);
    }
  }
  return order;
}

class Annealer {
 public:
  Annealer(const Graph& graph, std::vector<int> order, Random& random)
      : graph_(graph),
        size_(static_cast<int>(graph.size())),
        random_(random),
        order_(std::move(order)),
        place_(size_),
        frontier_(size_ + 1),
        price_(size_ + 1) {
    for (int i = 0; i < size_; ++i) place_[order_[i]] = i;
    for (int v = 0; v < size_; ++v) {
      ++frontier_[first_contact(v, -1) + 1];
      --frontier_[place_[v] + 1];
    }
    std::partial_sum(frontier_.begin(), frontier_.end(), frontier_.begin());
  }

  const std::vector<int>& order() const { return order_; }

  void set_growth(double growth) {
    double price = 1;
    for (double& entry : price_) entry = std::exchange(price, std::min(price * growth, 1e280));
  }

  double cost() const {
    double sum = 0;
    for (const int frontier : frontier_) sum += price_[frontier];
    return sum;
  }

  // The temperature is relative to the mean price of the prefixes nearby.
  void move(int v, double temperature) {
    const int from = place_[v];
    const int low = std::max(0, from - kWindow), high = std::min(size_ - 1, from + kWindow);
    const int count = high - low + 1, home = from - low;
    measure(v, low, count);

    double sum = 0;
    cost_[home] = 0;
    for (int k = home + 1; k < count; ++k) {
      sum += price_[with_[k]];
      cost_[k] = cost_[k - 1] + (price_[without_[k]] - price_[with_[k - 1]]);
    }
    for (int k = home; k > 0; --k) {
      sum += price_[without_[k]];
      cost_[k - 1] = cost_[k] + (price_[with_[k - 1]] - price_[without_[k]]);
    }
    const double uniform = static_cast<double>((random_() >> 11) + 1) * 0x1p-53;
    const double threshold = -std::log(uniform) * temperature * sum / count;
    int choices = 0;
    for (int k = 0; k < count; ++k) {
      allowed_[choices] = k;
      choices += cost_[k] <= threshold;
    }
    relocate(v, low, home, allowed_[random_() % choices]);
  }

 private:
  static constexpr int kWindow = 64;

  // The first place of `v` or a neighbour, leaving out the vertex `ignored`.
  int first_contact(int v, int ignored) const {
    int first = place_[v];
    for (const int next : graph_[v])
      first = std::min(first, next == ignored ? first : place_[next]);
    return first;
  }

  // For the first low + k vertices other than `v`, finds the frontier without and with `v`.
  // Adding `v` takes it off the frontier and adds those of its neighbours that nothing reached.
  void measure(int v, int low, int count) {
    const int from = place_[v];
    const auto reached_at = [&](int place) {
      return std::clamp(place + (place < from) - low, 0, count);
    };
    std::fill_n(drop_, count + 1, 0);
    int first = size_;
    for (const int next : graph_[v]) {
      ++drop_[reached_at(first_contact(next, v))];
      first = std::min(first, place_[next]);
    }
    ++drop_[reached_at(first)];
    int change = static_cast<int>(graph_[v].size());
    for (int k = 0; k < count; ++k) {
      change -= drop_[k];
      without_[k] = low + k <= from ? frontier_[low + k] : frontier_[low + k + 1] - change;
      with_[k] = without_[k] + change;
    }
  }

  void relocate(int v, int low, int home, int target) {
    for (int k = home; k < target; ++k) {
      put(order_[low + k + 1], low + k);
      frontier_[low + k + 1] = without_[k + 1];
    }
    for (int k = home; k > target; --k) {
      put(order_[low + k - 1], low + k);
      frontier_[low + k] = with_[k - 1];
    }
    put(v, low + target);
  }

  void put(int v, int place) {
    order_[place] = v;
    place_[v] = place;
  }

  const Graph& graph_;
  const int size_;
  Random& random_;
  std::vector<int> order_, place_;
  std::vector<int> frontier_;  // By the length of the prefix.
  std::vector<double> price_;  // By the size of the frontier.

  static constexpr int kRoom = 2 * kWindow + 2;
  int drop_[kRoom], without_[kRoom], with_[kRoom], allowed_[kRoom];
  double cost_[kRoom];
};

}  // namespace

std::vector<int> search(const Graph& graph, double growth, int rounds, std::uint64_t seed,
                        Control& control) {
  if (graph.empty()) return {};
  Random random(seed);
  std::vector<int> start = greedy_order(graph, seed % 2, random, control);
  if (rounds == 0) return start;

  Annealer annealer(graph, start, random);
  annealer.set_growth(growth);
  const double start_cost = annealer.cost();
  // Early on, a gentler growth lets all of the order count, not only its widest part.
  constexpr double kHot = 3, kCold = 0.3, kGentle = 0.3;
  for (int round = 1; round <= rounds; ++round) {
    const double done = static_cast<double>(round) / rounds;
    annealer.set_growth(std::pow(growth, std::lerp(kGentle, 1.0, done * done)));
    const double temperature = kHot * std::pow(kCold / kHot, done);
    for (int v = 0; v < static_cast<int>(graph.size()); ++v) {
      control.poll();
      annealer.move(v, temperature);
    }
  }
  return annealer.cost() < start_cost ? annealer.order() : start;
}

}  // namespace symcount::ordering
