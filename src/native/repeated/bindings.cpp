#include "support/bindings.hpp"

#include "repeated/sample.hpp"

using namespace symcount;
using namespace symcount::repeated;
using Numbers = std::vector<double>;
using Lists = std::vector<std::vector<std::tuple<double, Numbers, Numbers>>>;
using Powers = std::vector<unsigned>;
using Pair = std::pair<std::uint64_t, std::uint64_t>;

static std::vector<Row> rows_of(const Lists& lists) {
  std::vector<Row> rows(lists.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    for (const auto& [weight, coarse, fine] : lists[i]) rows[i].push_back({weight, coarse, fine});
  return rows;
}

template <class Field, class... Parameters>
Numbers sums(Parameters... parameters, const Lists& rows, const Powers& powers,
             const std::string& path, Pair portion, nb::handle budget) {
  return supervise(budget, [&](Control& control) {
    const Terms terms(Field{parameters...}, rows_of(rows), powers);
    return glynn::sum_ranges(terms, {portion.first, portion.second}, path, control);
  });
}

static Numbers sizes(std::uint64_t one_in, const Lists& rows, const Powers& powers,
                     const std::string& path, Pair portion, nb::handle budget) {
  require(one_in > 0, "the sample is empty");
  return supervise(budget, [&](Control& control) {
    const Sample sample{{Sizes{}, rows_of(rows), powers}, one_in};
    return glynn::sum_ranges(sample, {portion.first, portion.second}, path, control);
  });
}

NB_MODULE(repeated, m) {
  m.attr("FLOOR") = Sizes::kFloor;
  m.attr("MAX_MODULUS") = Residues::kMaxModulus;

  m.def("vector_paths", vector_paths);
  m.def("real_sums", sums<Real>);
  m.def("complex_sums", sums<Complex>);
  m.def("residue_sums", sums<Residues, double>);
  m.def("sizes", sizes);
}
