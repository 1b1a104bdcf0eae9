#include "support/bindings.hpp"

#include "compiled/dnnf.hpp"
#include "compiled/ordered.hpp"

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

nb::object zdd_of(const circuit::Circuit& self, std::span<const int> ranks, nb::handle budget) {
  return to_array(ask(self, budget, [&](Control& control) {
    const zdd::Diagram diagram = circuit::ordered(self, ranks, control);
    std::vector<int> flat{static_cast<int>(diagram.root)};
    control.charge(3 * sizeof(int) * diagram.nodes.size());
    for (const auto& [rank, lo, hi] : std::span(diagram.nodes).subspan(zdd::kTerminals))
      flat.insert(flat.end(), {static_cast<int>(rank), static_cast<int>(lo), static_cast<int>(hi)});
    return flat;
  }));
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
  nb::class_<circuit::Circuit, Compiled>(m, "Circuit").def("zdd", zdd_of);
  m.def("read_dnnf", [](const std::string& text, const std::vector<int>& variables,
                        const std::vector<Integer>& weights, nb::handle budget) {
    return compile(budget, [&](Control& control) {
      return circuit::DnnfReader(variables, control).read(text, weights);
    });
  });
  m.def("circuit", [](const std::vector<Integer>& weights, std::span<const int> factors,
                      nb::handle budget) {
    return compile(budget, [&](Control& control) { return from_sums(weights, factors, control); });
  });
}
