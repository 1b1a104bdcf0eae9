#include "support/bindings.hpp"

#include "glynn/residues.hpp"
#include "glynn/sieve.hpp"
#include "glynn/sieve_gradient.hpp"

using namespace symcount;
using namespace symcount::glynn;
using namespace nb::literals;
using Pair = std::pair<std::uint64_t, std::uint64_t>;

constexpr Pair kWhole{0, 1};

NB_MODULE(glynn, m) {
  m.attr("MAX_ORDER") = kMaxOrder;
  m.attr("LANE_ROWS") = Residues::kLaneRows;
  m.attr("MAX_FACTOR") = Residues::kMaxFactor;
  m.attr("MAX_MODULUS") = Residues::kMaxModulus;
  m.attr("SIEVE_ROWS") = kSieveRows;
  m.attr("MAX_SIEVE_NORM") = kMaxSieveNorm;
  m.attr("MAX_SIEVE_MINOR_BITS") = kMaxSieveMinorBits;

  m.def("vector_paths", vector_paths);
  m.def("shifts", [](const Square& matrix, nb::handle budget) {
    return supervise(budget, [&](Control& control) { return choose_shifts(matrix, control); });
  });
  m.def(
      "sieve",
      [](const Square& matrix, int bits, const std::string& path, nb::handle budget, Pair portion,
         const std::optional<std::vector<int>>& shifts) {
        return supervise(budget, [&](Control& control) {
          return sieve(matrix, shifts ? *shifts : choose_shifts(matrix, control), bits,
                       {portion.first, portion.second}, path, control);
        });
      },
      "matrix"_a, "bits"_a, "path"_a, "budget"_a, "portion"_a = kWhole, "shifts"_a = nb::none());
  m.def("sieve_minors",
        [](const Square& matrix, int bits, const std::string& path, nb::handle budget) {
          return supervise(
              budget, [&](Control& control) { return sieve_minors(matrix, bits, path, control); });
        });
  m.def(
      "residues",
      [](const Square& matrix, const std::vector<std::int64_t>& moduli, const std::string& path,
         nb::handle budget, Pair portion) {
        return supervise(budget, [&](Control& control) {
          return sum_ranges(Residues(matrix, moduli), {portion.first, portion.second}, path,
                            control);
        });
      },
      "matrix"_a, "moduli"_a, "path"_a, "budget"_a, "portion"_a = kWhole);
}
