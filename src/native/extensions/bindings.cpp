#include "support/bindings.hpp"

#include "extensions/size_estimate.hpp"
#include "extensions/sweep.hpp"

using namespace symcount;
using extensions::Elements;

namespace {

using Fields = std::tuple<int, int, std::vector<Elements>, std::vector<int>>;

auto estimate(Fields fields, std::size_t sample_size, nb::handle budget) {
  const auto outline = std::make_from_tuple<extensions::Outline>(std::move(fields));
  return supervise(budget, [&](Control& control) {
    const extensions::SizeEstimate estimate(outline, /*connected=*/false, sample_size, control);
    return std::pair(estimate.states(), estimate.moves());
  });
}

auto estimate_connected(Fields fields, std::size_t sample_size, nb::handle budget) {
  const auto outline = std::make_from_tuple<extensions::Outline>(std::move(fields));
  return supervise(budget, [&](Control& control) {
    const extensions::SizeEstimate estimate(outline, /*connected=*/true, sample_size, control);
    return std::pair(estimate.lookups(), estimate.moves() + estimate.pairs());
  });
}

auto count(Fields fields, std::size_t branches, nb::handle budget) {
  const auto outline = std::make_from_tuple<extensions::Outline>(std::move(fields));
  auto outcome = supervise(
      budget, [&](Control& control) { return extensions::sweep(outline, branches, control); });
  return std::tuple(std::move(outcome.coefficients[0]), outcome.peak_states, outcome.total_states);
}

}  // namespace

NB_MODULE(extensions, m) {
  m.def("estimate", &estimate);
  m.def("estimate_connected", &estimate_connected);
  m.def("count", &count);
}
