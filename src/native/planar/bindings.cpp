#include "support/bindings.hpp"

#include "planar/dissection.hpp"
#include "planar/kasteleyn.hpp"
#include "planar/pfaffian.hpp"
#include "support/team.hpp"
#include "support/vector_path.hpp"

using namespace symcount;
using namespace symcount::planar;

namespace {

using Numbers = std::vector<std::int64_t>;

// A matrix modulo many primes, in the form that `compiled_for` takes.
struct Pfaffians {
  using Sum = Residues;

  std::vector<int> stages;
  Ends ends;
  std::span<const int> kinds;
  const Numbers& primes;
  const std::vector<Numbers>& weights;
  bool with_gradient;
  Control& control;

  // For the primes in this range. The last of them also fills the spare lanes.
  [[gnu::always_inline]] Residues sum(std::uint64_t first, std::uint64_t last) const {
    const auto lanes = [&](const Numbers& by_prime) {
      Lanes result;
      for (int k = 0; k < kLanes; ++k) result[k] = by_prime[std::min(first + k, last - 1)];
      return result;
    };
    Elimination matrix(stages, lanes(primes), with_gradient, control);
    for (std::size_t e = 0; e < kinds.size(); ++e)
      matrix.set(ends[2 * e], ends[2 * e + 1], lanes(weights[kinds[e]]));
    return matrix.pfaffian();
  }
};

}  // namespace

NB_MODULE(planar, m) {
  m.attr("LANES") = kLanes;

  m.def("kasteleyn_signs", [](int vertices, Ends ends) -> std::optional<std::vector<int>> {
    const auto embedding = LeftRight(vertices, ends).embed();
    if (!embedding) return std::nullopt;
    return kasteleyn_signs(ends, *embedding);
  });

  m.def("pfaffian_modulo", [](int vertices, Ends ends, std::span<const int> kinds,
                              const Numbers& primes, const std::vector<Numbers>& weights,
                              bool with_gradient, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const Pfaffians matrix{dissect(vertices, ends), ends,   kinds, primes, weights,
                             with_gradient,           control};
      const auto solve = compiled_for<Pfaffians>(vector_paths().front());
      std::vector<Numbers> results(primes.size());
      Team(control).for_each((primes.size() + kLanes - 1) / kLanes, [&](std::size_t batch, int) {
        const std::size_t first = batch * kLanes, last = std::min(first + kLanes, primes.size());
        const Residues residues = solve(matrix, first, last);
        for (std::size_t k = 0; first + k < last; ++k)
          if (residues.known[k])
            for (const Lanes& value : residues.values) results[first + k].push_back(value[k]);
      });
      return results;
    });
  });
}
