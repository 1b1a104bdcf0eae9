#include "circuit/circuit.hpp"

#include "support/meter.hpp"
#include "support/random.hpp"

namespace symcount::circuit {
namespace {

constexpr std::uint64_t kWorkOfAFactor = 6;

// Of the product that starts at `factor`, which moves on to the next product.
Integer take_product(const Node*& factor, const std::vector<Integer>& values) {
  Integer product = *factor ? values[*factor++] : 1;
  for (; *factor; ++factor)
    if (values[*factor] != 1) product *= values[*factor];
  ++factor;
  return product;
}

// One of a sum's products, in proportion to its value. The last need not be multiplied out.
std::span<const Node> drawn(std::span<const Node> products, const Integer& total,
                            const std::vector<Integer>& values, Random& random) {
  Integer rank, sum;
  for (const Node* next = products.data();;) {
    const Node* end = next;
    while (*end) ++end;
    const std::span product(next, end);
    if (end == &products.back()) return product;
    if (next == products.data()) rank = random.below(total);
    sum += take_product(next, values);
    if (rank < sum) return product;
  }
}

std::size_t heap_bytes(const Integer& number) {
  return number.words().size() > 1 ? number.words().size_bytes() + 16 : 0;
}

}  // namespace

Builder::Builder(std::size_t choices, Control& control)
    : circuit_(std::make_unique<Circuit>()), control_(control) {
  circuit_->first_sum_ = choice(static_cast<int>(choices));
}

void Builder::make_room(auto& vector, std::size_t more) {
  if (vector.size() + more <= vector.capacity()) return;
  const std::size_t capacity = 2 * vector.size() + more;
  const std::size_t bytes = (capacity - vector.capacity()) * sizeof(vector[0]);
  control_.charge(bytes);
  circuit_->bytes_ += bytes;
  vector.reserve(capacity);
}

Node Builder::add(std::vector<Node>& factors, std::size_t mark) {
  const std::span own = std::span(factors).subspan(mark);
  Node node = own.size() == 1 ? kEmpty : own[0];
  if (own.size() > 2 || (own.size() == 2 && own[0] == kNothing)) {
    const std::lock_guard lock(mutex_);
    Circuit& circuit = *circuit_;
    if ((circuit.first_sum_ + circuit.starts_.size()) >> 31) throw std::bad_alloc();
    make_room(circuit.factors_, own.size());
    make_room(circuit.starts_, 1);
    node = circuit.first_sum_ + static_cast<Node>(circuit.starts_.size() - 1);
    circuit.factors_.insert(circuit.factors_.end(), own.begin(), own.end());
    circuit.starts_.push_back(circuit.factors_.size());
  }
  factors.resize(mark);
  return node;
}

std::unique_ptr<Circuit> Builder::finish(Node root, std::span<const Integer> weights) {
  Circuit& circuit = *circuit_;
  circuit.root_ = root;
  circuit.values_ = {0, 1};
  circuit.values_.insert(circuit.values_.end(), weights.begin(), weights.end());
  circuit.bytes_ += circuit.evaluate(circuit.values_, control_);
  return std::move(circuit_);
}

std::size_t Circuit::evaluate(std::vector<Integer>& values, Control& control) const {
  const std::size_t nodes = std::max(first_sum_, root_ + 1);
  std::size_t bytes = nodes * sizeof(Integer);
  control.charge(bytes);
  values.reserve(nodes);
  Meter meter(control);
  for (Node node = first_sum_; node <= root_; ++node) {
    const std::span own = products(node);
    Integer sum;
    for (const Node* factor = own.data(); factor != own.data() + own.size();)
      sum += take_product(factor, values);
    meter.spend(kWorkOfAFactor * own.size() * sum.words().size());
    if (const std::size_t more = heap_bytes(sum)) control.charge(more), bytes += more;
    values.push_back(std::move(sum));
  }
  return bytes;
}

Integer Circuit::count_without(const Choices& barred, Control& control) const {
  std::vector<Integer> values(values_.begin(), values_.begin() + first_sum_);
  for (const int number : barred) values.at(choice(number)) = 0;
  evaluate(values, control);
  return values[root_];
}

// Nothing is divided, so a node's value may be 0.
std::vector<Integer> Circuit::through(Control& control) const {
  ChargedVector<Integer> slopes(values_.size(), control);
  slopes[root_] = 1;
  std::vector<Integer> before;
  for (Node node = root_; node >= first_sum_; --node) {
    control.poll();
    const Integer slope = std::exchange(slopes[node], 0);
    if (!slope) continue;
    const std::span own = products(node);
    for (const Node* first = own.data(); first != own.data() + own.size();
         first += before.size() + 1) {
      before.clear();
      for (const Node* factor = first; *factor; ++factor)
        before.push_back(factor == first ? slope : before.back() * values_[factor[-1]]);
      Integer after = 1;
      for (std::size_t k = before.size(); k-- > 0;) {
        slopes[first[k]] += before[k] * after;
        if (k) after *= values_[first[k]];
      }
    }
  }
  std::vector<Integer> through;
  for (Node node = choice(0); node < first_sum_; ++node)
    through.push_back(slopes[node] * values_[node]);
  return through;
}

std::vector<Choices> Circuit::samples(std::size_t count, Word seed, Control& control) const {
  std::vector<Choices> found;
  Random random(seed);
  while (found.size() < count) {
    Choices& made = found.emplace_back();
    for (std::vector<Node> open{root_}; !open.empty();) {
      const Node node = open.back();
      open.pop_back();
      if (node < first_sum_) {
        if (node != kEmpty) made.push_back(static_cast<int>(node - choice(0)));
        continue;
      }
      const std::span product = drawn(products(node), values_[node], values_, random);
      open.insert(open.end(), product.begin(), product.end());
    }
    control.poll();
    control.charge(sizeof(Choices) + made.capacity() * sizeof(int));
  }
  return found;
}

// A solution is a product for each sum that a walk meets. The last one that can, turns.
class Circuit::Odometer {
 public:
  Odometer(const Circuit& circuit, std::vector<int>& wheels) : circuit_(circuit), wheels_(wheels) {}

  // Follows the wheels, and goes on beyond them by the first products.
  Choices read() {
    Choices made;
    sums_.clear();
    for (std::vector<Node> open{circuit_.root_}; !open.empty();) {
      const Node node = open.back();
      open.pop_back();
      if (node < circuit_.first_sum_) {
        if (node != kEmpty) made.push_back(static_cast<int>(node - choice(0)));
        continue;
      }
      if (sums_.size() == wheels_.size()) wheels_.push_back(live_from(node, 0));
      const std::span own = circuit_.products(node);
      for (int at = wheels_[sums_.size()]; own[at]; ++at) open.push_back(own[at]);
      sums_.push_back(node);
    }
    return made;
  }

  // After `read`. False at the end.
  bool turn() {
    for (; !wheels_.empty(); wheels_.pop_back()) {
      const Node node = sums_[wheels_.size() - 1];
      int& at = wheels_.back();
      while (circuit_.products(node)[at++]) continue;
      if ((at = live_from(node, at)) >= 0) return true;
    }
    return false;
  }

 private:
  // The start of the next product that weighs something, or -1.
  int live_from(Node node, int start) const {
    const std::span own = circuit_.products(node);
    for (int at = start; start < std::ssize(own); ++at) {
      if (!own[at]) return start;
      if (circuit_.values_[own[at]]) continue;
      while (own[at]) ++at;
      start = at + 1;
    }
    return -1;
  }

  const Circuit& circuit_;
  std::vector<int>& wheels_;
  std::vector<Node> sums_;
};

Page Circuit::page(const std::vector<int>& bookmark, std::size_t size, Control& control) const {
  Page page{{}, bookmark};
  Odometer odometer(*this, page.bookmark);
  if (Choices first = odometer.read(); bookmark.empty()) page.solutions.push_back(std::move(first));
  while (page.solutions.size() < size && odometer.turn()) {
    control.poll();
    page.solutions.push_back(odometer.read());
  }
  return page;
}

}  // namespace symcount::circuit
