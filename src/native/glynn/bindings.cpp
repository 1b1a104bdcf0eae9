#include "support/bindings.hpp"

#include "glynn/residues.hpp"
#include "glynn/sieve.hpp"

using namespace symcount;
using namespace symcount::glynn;

NB_MODULE(glynn, m) {
  m.attr("MAX_ORDER") = kMaxOrder;
  m.attr("LANE_ROWS") = Residues::kLaneRows;
  m.attr("MAX_FACTOR") = Residues::kMaxFactor;
  m.attr("MAX_MODULUS") = Residues::kMaxModulus;
  m.attr("SIEVE_ROWS") = kSieveRows;
  m.attr("MAX_SIEVE_NORM") = kMaxSieveNorm;

  m.def("vector_paths", vector_paths);
  m.def("sieve", [](const Square& matrix, int bits, const std::string& path, nb::handle budget) {
    return supervise(budget, [&](Control& control) { return sieve(matrix, bits, path, control); });
  });
  m.def("residues", [](const Square& matrix, const std::vector<std::int64_t>& moduli,
                       const std::string& path, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      return sum_ranges(Residues(matrix, moduli), path, control);
    });
  });
}
