// Hands a spec with choices to Python, as a `symcount._native.compiled.Spec`.
#pragma once

#include "layered/reversible.hpp"
#include "support/bindings.hpp"

namespace symcount::layered {

struct HeldSpec {
  Maker make;
};

inline nb::object hand_over(nb::handle budget, const std::function<Maker(Control&)>& prepare) {
  nb::module_::import_("symcount._native.compiled");
  return nb::cast(HeldSpec{supervise(budget, prepare)});
}

}  // namespace symcount::layered
