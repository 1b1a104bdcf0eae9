#include "support/bindings.hpp"

#include "memo_search/search.hpp"
#include "support/finished.hpp"

using namespace symcount;

namespace {

auto count(int primary, int items, std::vector<std::vector<int>> options,
           std::vector<Integer> weights, std::vector<std::tuple<int, int, int>> colours,
           memo_search::Notes& notes, nb::handle budget) {
  const memo_search::Problem problem{primary, items, std::move(options), std::move(weights),
                                     std::move(colours)};
  memo_search::Outcome outcome{};
  adding_up([&](Integer& found) {
    outcome = supervise(budget, [&](Control& control) {
      return memo_search::count(problem, notes, found, control);
    });
  });
  return std::tuple(outcome.count, outcome.entries, outcome.evictions);
}

auto record(int primary, int items, std::vector<std::vector<int>> options,
            std::vector<Integer> weights, std::vector<std::tuple<int, int, int>> colours,
            nb::handle budget) {
  const memo_search::Problem problem{primary, items, std::move(options), std::move(weights),
                                     std::move(colours)};
  return compile(budget, [&](Control& control) { return memo_search::record(problem, control); });
}

}  // namespace

NB_MODULE(memo_search, m) {
  nb::class_<memo_search::Notes>(m, "Notes").def(nb::init<>());
  m.def("count", &count);
  m.def("compile", &record);
}
