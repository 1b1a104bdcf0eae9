#include "support/bindings.hpp"

#include "memo_ideals/search.hpp"

using namespace symcount;

namespace {

using Fields = std::tuple<int, int, std::vector<extensions::Elements>, std::vector<int>>;

auto count(Fields fields, std::size_t bits, nb::handle budget) {
  const auto outline = std::make_from_tuple<extensions::Outline>(std::move(fields));
  auto outcome = supervise(
      budget, [&](Control& control) { return memo_ideals::search(outline, bits, control); });
  return std::pair(std::move(outcome.count), outcome.states);
}

}  // namespace

NB_MODULE(memo_ideals, m) { m.def("count", &count); }
