#include "support/bindings.hpp"

#include "ryser/ryser.hpp"

using namespace symcount;

NB_MODULE(ryser, m) {
  m.def("permanent_modulo",
        [](const std::vector<std::vector<Word>>& columns, Word modulus, nb::handle budget) {
          return supervise(budget, [&](Control& control) {
            return ryser::permanent_modulo(columns, modulus, control);
          });
        });
}
