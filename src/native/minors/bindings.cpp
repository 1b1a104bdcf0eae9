#include "support/bindings.hpp"

#include "minors/glynn_gradient.hpp"
#include "minors/two_way_sweep.hpp"

using namespace symcount;
using namespace symcount::minors;
using MovesByStep = std::vector<std::vector<std::tuple<Word, Word, Word, std::size_t>>>;

NB_MODULE(minors, m) {
  m.attr("MAX_ORDER") = glynn::kMaxOrder;
  m.attr("LANE_ROWS") = GlynnGradient::kLaneRows;
  m.attr("MAX_MODULUS") = GlynnGradient::kMaxModulus;
  m.attr("MAX_SLOTS") = kMaxSlots;

  m.def("glynn", [](const glynn::Square& matrix, std::int64_t modulus, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      return glynn::sum_ranges(GlynnGradient(matrix, modulus), {0, 1}, vector_paths()[0], control);
    });
  });
  m.def("sweep", [](const MovesByStep& moves_by_step, const std::vector<Weights>& tables,
                    std::size_t wanted, std::size_t bits, nb::handle budget) {
    std::vector<Step> steps;
    for (const auto& moves : moves_by_step) {
      Step& step = steps.emplace_back();
      for (const auto& [tested, before, after, weight] : moves)
        step.push_back({tested, before, after, weight});
    }
    return supervise(
        budget, [&](Control& control) { return gradients(steps, tables, wanted, bits, control); });
  });
}
