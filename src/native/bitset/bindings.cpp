#include "support/bindings.hpp"

#include "bitset/probes.hpp"
#include "bitset/tasks.hpp"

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

  m.def("count", [](int primary, int items, Ints starts, Ints entries, Ints colours,
                    const std::vector<Integer>& weights, std::size_t tasks, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const Table table({primary, items, starts, entries, colours}, control);
      return with_best_instructions([&]<class Cpu>(Cpu) {
        return weights.empty() ? count<Cpu, Word>(table, weights, tasks, control)
                               : count<Cpu, Integer>(table, weights, tasks, control);
      });
    });
  });
}
