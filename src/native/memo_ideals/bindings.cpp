#include "support/bindings.hpp"

#include "memo_ideals/outside.hpp"
#include "memo_ideals/sampler.hpp"

using namespace symcount;

namespace {

using Fields = std::tuple<int, int, std::vector<extensions::Elements>, std::vector<int>>;

auto after_search(Fields fields, std::size_t bits, std::size_t spare_words, nb::handle budget,
                  const auto& ask) {
  const auto outline = std::make_from_tuple<extensions::Outline>(std::move(fields));
  return supervise(budget, [&](Control& control) {
    return memo_ideals::search(outline, bits, spare_words, control,
                               [&](auto& shared) { return ask(shared, control); });
  });
}

auto count(Fields fields, std::size_t bits, nb::handle budget) {
  return after_search(std::move(fields), bits, 0, budget, [](auto& shared, Control& control) {
    const Word* const counts = memo_ideals::Search(shared, 0, control).counts(shared.all.data());
    return std::pair(shared.integer(counts), shared.table.size());
  });
}

auto departures(Fields fields, std::size_t bits, nb::handle budget) {
  return after_search(
      std::move(fields), bits, memo_ideals::Agenda::kSpareWords, budget,
      [](auto& shared, Control& control) { return memo_ideals::departures(shared, control); });
}

auto samples(Fields fields, std::size_t bits, std::size_t count, Word seed, nb::handle budget) {
  return after_search(std::move(fields), bits, 0, budget, [&](auto& shared, Control& control) {
    return memo_ideals::Sampler(shared, seed, control).samples(count);
  });
}

}  // namespace

NB_MODULE(memo_ideals, m) {
  m.def("count", &count);
  m.def("departures", &departures);
  m.def("samples", &samples);
}
