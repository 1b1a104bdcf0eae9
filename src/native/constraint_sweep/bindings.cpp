#include "network/bindings.hpp"

#include "constraint_sweep/compiler.hpp"
#include "constraint_sweep/spec.hpp"

using namespace symcount;
using namespace symcount::constraint_sweep;

namespace {

class Sweeper {
 public:
  explicit Sweeper(nb::handle network) : network_(network::network_from(network)) {}

  double price(const std::vector<int>& order, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const auto script = compile(order, control);
      return script ? script->seconds() : INFINITY;
    });
  }

  auto run(const std::vector<int>& order, nb::handle budget) {
    const double work = nb::cast<double>(budget.attr("work"));
    auto outcome = supervise(budget, [&](Control& control) {
      const auto script = compile(order, control);
      if (!script) throw std::bad_alloc();
      return constraint_sweep::run(*script, work, control);
    });
    return std::pair(std::move(outcome.coefficients.at(0)), outcome.peak_states);
  }

 private:
  std::optional<Script> compile(const std::vector<int>& order, Control& control) try {
    return Compiler(network_, order, diagrams_).run(control);
  } catch (const std::bad_alloc&) {
    return {};
  }

  const network::Network network_;
  Diagrams diagrams_;
};

}  // namespace

NB_MODULE(constraint_sweep, m) {
  nb::class_<Sweeper>(m, "Sweeper")
      .def(nb::init<nb::handle>())
      .def("price", &Sweeper::price)
      .def("run", &Sweeper::run);
}
