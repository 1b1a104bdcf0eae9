#include "network/bindings.hpp"

#include "constraint_sweep/compiler.hpp"
#include "constraint_sweep/unsorting.hpp"
#include "layered/bindings.hpp"

using namespace symcount;
using namespace symcount::constraint_sweep;

namespace {

class Sweeper {
 public:
  Sweeper(nb::handle network, nb::handle symmetries) : network_(network::network_from(network)) {
    for (nb::handle from : symmetries) {
      Lanes& lanes = symmetries_.emplace_back();
      const auto take = [&](const char* name, auto& to) {
        to = nb::cast<std::decay_t<decltype(to)>>(from.attr(name));
      };
      take("variables", lanes.variables), take("choices", lanes.choices);
      take("constraints", lanes.constraints), take("entangled", lanes.entangled);
      take("pinned", lanes.pinned);
    }
  }

  double price(const std::vector<int>& order, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const auto script = write(order, control);
      return script ? script->seconds() : INFINITY;
    });
  }

  auto run(const std::vector<int>& order, nb::handle budget) {
    const double work = nb::cast<double>(budget.attr("work"));
    auto outcome = supervise(budget, [&](Control& control) {
      return constraint_sweep::run(script(order, control), work, control);
    });
    return std::pair(std::move(outcome.coefficients.at(0)), outcome.peak_states);
  }

  auto spec(const std::vector<int>& order, nb::handle budget) {
    const double work = nb::cast<double>(budget.attr("work"));
    return layered::hand_over(budget, [&](Control& control) {
      return maker(std::make_shared<Script>(script(order, control)), work);
    });
  }

  auto unsort(const std::vector<int>& order, std::vector<std::vector<Choices>> lanes,
              std::vector<Choices> paths, nb::handle budget) {
    supervise(budget, [&](Control& control) {
      Unsorter unsorter(script(order, control), std::move(lanes), control);
      for (Choices& path : paths) path = unsorter.solution(std::move(path));
    });
    return paths;
  }

 private:
  Script script(const std::vector<int>& order, Control& control) {
    auto written = write(order, control);
    if (!written) throw std::bad_alloc();
    return std::move(*written);
  }

  std::optional<Script> write(std::vector<int> order, Control& control) try {
    const auto given = std::ssize(order);
    while (std::ssize(order) < network_.variables())
      order.push_back(static_cast<int>(order.size()));
    std::ranges::rotate(order, order.begin() + given);
    return Compiler(network_, order, diagrams_).run(symmetries_, control);
  } catch (const std::bad_alloc&) {
    return {};
  }

  const network::Network network_;
  std::vector<Lanes> symmetries_;
  Diagrams diagrams_;
};

}  // namespace

NB_MODULE(constraint_sweep, m) {
  nb::class_<Sweeper>(m, "Sweeper")
      .def(nb::init<nb::handle, nb::handle>(), nb::arg(), nb::arg("symmetries") = nb::tuple())
      .def("price", &Sweeper::price)
      .def("run", &Sweeper::run)
      .def("unsort", &Sweeper::unsort)
      .def("spec", &Sweeper::spec, nb::keep_alive<0, 1>());
}
