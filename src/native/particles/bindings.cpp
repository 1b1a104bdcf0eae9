#include "support/bindings.hpp"

#include <nanobind/ndarray.h>

#include "particles/filter.hpp"
#include "particles/matching.hpp"
#include "particles/placing.hpp"
#include "particles/sparse_matching.hpp"

using namespace symcount;
using namespace symcount::particles;

using Indices = nb::ndarray<const std::int64_t, nb::ndim<1>, nb::c_contig>;
using Floats = nb::ndarray<const double, nb::c_contig>;

NB_MODULE(particles, m) {
  m.def("matchings", [](std::size_t width, Indices starts, Indices columns, Floats passes,
                        Floats odds, Floats gains, std::size_t size, std::vector<Word> seeds,
                        nb::handle budget) {
    const Matching walk{starts.size() - 1, width,       starts.data(), columns.data(),
                        passes.data(),     odds.data(), gains.data()};
    return supervise(budget, [&](Control& control) { return run(walk, size, seeds, control); });
  });
  m.attr("MOST_ENTRIES") = SparseMatching::kMostEntries;
  m.def("sparse_matchings", [](Indices starts, Indices partners, Floats entries, std::size_t size,
                               std::vector<Word> seeds, nb::handle budget) {
    const SparseMatching walk(starts.size() - 1, starts.data(), partners.data(), entries.data());
    auto runs =
        supervise(budget, [&](Control& control) { return run(walk, size, seeds, control); });
    const double first = walk.first_bits();
    for (double& bits : runs) bits += first;
    return runs;
  });
  m.def("placings", [](Indices starts, Indices heads, Floats tails, Floats before, Floats after,
                       std::size_t size, std::vector<Word> seeds, nb::handle budget) {
    const Placing walk{tails.shape(0), tails.shape(1) - 1, starts.data(), heads.data(),
                       tails.data(),   before.data(),      after.data()};
    return supervise(budget, [&](Control& control) { return run(walk, size, seeds, control); });
  });
}
