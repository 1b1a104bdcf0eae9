#include "support/bindings.hpp"

#include "bitset/branches.hpp"
#include "bitset/probes.hpp"
#include "bitset/tree.hpp"
#include "support/finished.hpp"

using namespace symcount;
using namespace symcount::bitset;
using Ints = std::span<const int>;

NB_MODULE(bitset, m) {
  m.def("estimate",
        [](int primary, int items, Ints starts, Ints entries, Ints colours, nb::handle budget) {
          return supervise(budget, [&](Control& control) {
            const Table table({primary, items, starts, entries, colours}, control);
            return with_best_instructions([&]<class Cpu>(Cpu) {
              return Cpu::call([&] { return Probes(table, control).estimate(); });
            });
          });
        });

  m.def("branches", [](int primary, int items, Ints starts, Ints entries, Ints colours,
                       std::size_t wanted, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const Table table({primary, items, starts, entries, colours}, control);
      return with_best_instructions([&]<class Cpu>(Cpu) {
        return Cpu::call([&] { return branches(table, wanted, control); });
      });
    });
  });

  m.def("count", [](int primary, int items, Ints starts, Ints entries, Ints colours,
                    const std::vector<Integer>& weights, const std::vector<Taken>& roots,
                    std::size_t tasks, nb::handle budget) {
    return adding_up([&](Integer& total) {
      supervise(budget, [&](Control& control) {
        const Table table({primary, items, starts, entries, colours}, control);
        return with_best_instructions([&]<class Cpu>(Cpu) {
          return weights.empty()
                     ? count<Cpu, Word>(table, weights, roots, tasks, total, control)
                     : count<Cpu, Integer>(table, weights, roots, tasks, total, control);
        });
      });
    });
  });

  m.def("compile", [](int primary, int items, Ints starts, Ints entries, Ints colours,
                      const std::vector<Integer>& weights, std::size_t tasks, nb::handle budget) {
    const Problem problem{primary, items, starts, entries, colours};
    return compile(budget, [&](Control& control) {
      return with_best_instructions([&]<class Cpu>(Cpu) -> std::unique_ptr<Compiled> {
        if (weights.empty())
          return std::make_unique<Tree<Cpu, Word>>(problem, weights, tasks, control);
        return std::make_unique<Tree<Cpu, Integer>>(problem, weights, tasks, control);
      });
    });
  });
}
