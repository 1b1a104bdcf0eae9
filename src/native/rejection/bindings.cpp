#include "support/bindings.hpp"

#include <nanobind/ndarray.h>

#include "rejection/trials.hpp"

using namespace symcount;
using namespace symcount::rejection;

template <class T, std::size_t kAxes>
using Table = nb::ndarray<const T, nb::ndim<kAxes>, nb::c_contig>;

NB_MODULE(rejection, m) {
  m.attr("CHUNK") = kChunk;
  m.attr("MOST_TICKETS") = kMostTickets;
  m.attr("DIGITS") = kDigits;

  m.def("run", [](Table<std::uint32_t, 2> tickets, Table<double, 2> gains,
                  Table<double, 1> leftovers, double error, std::size_t trials, Word seed,
                  nb::handle budget) {
    const Proposal proposal{tickets.shape(0), tickets.shape(1), tickets.data(),
                            gains.data(),     leftovers.data(), error};
    std::vector<std::tuple<Choices, Word, bool>> found;
    for (auto& [columns, digits, certain] :
         supervise(budget, [&](Control& control) { return run(proposal, trials, seed, control); }))
      found.emplace_back(std::move(columns), digits, certain);
    return found;
  });
}
