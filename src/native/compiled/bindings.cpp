#include "support/bindings.hpp"

#include "circuit/circuit.hpp"

using namespace symcount;

namespace {

auto ask(const Compiled& compiled, nb::handle budget, auto&& question) {
  return supervise(budget, [&](Control& control) {
    control.charge(compiled.bytes());
    return question(control);
  });
}

std::unique_ptr<Compiled> from_sums(const std::vector<Integer>& weights,
                                    std::span<const int> factors, Control& control) {
  circuit::Builder builder(weights.size(), control);
  std::vector<circuit::Node> nodes, product;
  for (int k = 0; k < std::ssize(weights); ++k) nodes.push_back(circuit::choice(k));
  circuit::Terms terms;
  for (const int factor : factors) {
    if (factor >= 0) {
      product.push_back(nodes.at(factor));
    } else if (factor == -1) {
      terms.add(product);
      product.clear();
    } else {
      control.poll();
      nodes.push_back(builder.sum(terms, 0));
    }
  }
  return builder.finish(nodes.at(nodes.size() - 1), weights);
}

}  // namespace

NB_MODULE(compiled, m) {
  nb::class_<Compiled>(m, "Compiled")
      .def_prop_ro("count", &Compiled::count)
      .def("count_without",
           [](const Compiled& self, const Choices& barred, nb::handle budget) {
             return ask(self, budget,
                        [&](Control& control) { return self.count_without(barred, control); });
           })
      .def("through",
           [](const Compiled& self, nb::handle budget) {
             return ask(self, budget, [&](Control& control) { return self.through(control); });
           })
      .def("samples",
           [](const Compiled& self, std::size_t count, Word seed, nb::handle budget) {
             return ask(self, budget,
                        [&](Control& control) { return self.samples(count, seed, control); });
           })
      .def("page", [](const Compiled& self, const std::vector<int>& bookmark, std::size_t size,
                      nb::handle budget) {
        Page page =
            ask(self, budget, [&](Control& control) { return self.page(bookmark, size, control); });
        return std::pair(std::move(page.solutions), std::move(page.bookmark));
      });
  m.def("circuit", [](const std::vector<Integer>& weights, std::span<const int> factors,
                      nb::handle budget) {
    return compile(budget, [&](Control& control) { return from_sums(weights, factors, control); });
  });
}
