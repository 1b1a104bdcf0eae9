#include "layered/bindings.hpp"

#include "compiled/dnnf.hpp"
#include "compiled/ordered.hpp"
#include "layered/beam.hpp"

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

layered::Guides guides_from(const nb::bytes& bytes) {
  layered::Guides guides(bytes.size() / sizeof(float));
  std::copy_n(bytes.c_str(), guides.size() * sizeof(float), reinterpret_cast<char*>(guides.data()));
  return guides;
}

nb::object keep(const layered::HeldSpec& spec, nb::handle budget) {
  return compile(budget,
                 [&](Control& control) { return layered::keep_layers(spec.make, control); });
}

auto estimate(const layered::HeldSpec& spec, const nb::bytes& bytes, std::size_t width,
              const std::vector<Word>& seeds, nb::handle budget) {
  const layered::Guides guides = guides_from(bytes);
  return supervise(budget, [&](Control& control) {
    std::vector<std::tuple<double, double, std::size_t, bool>> runs;
    for (const layered::Run& run : layered::run_beams(spec.make, guides, width, seeds, control))
      runs.emplace_back(run.estimate, run.at_least, run.layers, run.whole);
    return runs;
  });
}

double at_least(const layered::HeldSpec& spec, const nb::bytes& bytes, std::size_t width,
                nb::handle budget) {
  const layered::Guides guides = guides_from(bytes);
  return supervise(budget, [&](Control& control) {
    return layered::run_restricted(spec.make, guides, width, control);
  });
}

nb::bytes learn(const layered::HeldSpec& spec, const nb::bytes& bytes, std::size_t width, Word seed,
                nb::handle budget) {
  layered::Guides guides = guides_from(bytes);
  supervise(budget, [&](Control& control) {
    guides = layered::learn(spec.make, std::move(guides), width, seed, control);
  });
  return nb::bytes(guides.data(), guides.size() * sizeof(float));
}

}  // namespace

NB_MODULE(compiled, m) {
  nb::class_<layered::HeldSpec>(m, "Spec")
      .def("keep", &keep, nb::keep_alive<0, 1>())
      .def("estimate", &estimate)
      .def("at_least", &at_least)
      .def("learn", &learn);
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
