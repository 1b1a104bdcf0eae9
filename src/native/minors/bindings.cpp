#include "support/bindings.hpp"

#include "minors/glynn_gradient.hpp"

using namespace symcount;
using namespace symcount::minors;

NB_MODULE(minors, m) {
  m.attr("MAX_ORDER") = glynn::kMaxOrder;
  m.attr("LANE_ROWS") = GlynnGradient::kLaneRows;
  m.attr("MAX_MODULUS") = GlynnGradient::kMaxModulus;

  m.def("glynn", [](const glynn::Square& matrix, std::int64_t modulus, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      return glynn::sum_ranges(GlynnGradient(matrix, modulus), {0, 1}, vector_paths()[0], control);
    });
  });
}
