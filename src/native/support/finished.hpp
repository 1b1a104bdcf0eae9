// A search that is stopped tells what it has found so far.
#pragma once

#include "support/bindings.hpp"

namespace symcount {

// Runs `search(total)`, which adds up its branches in the total. An exception that stops it gets
// the total as its attribute `finished`, for `symcount.scheduling.finished` to read.
Integer adding_up(auto&& search) {
  Integer total;
  try {
    search(total);
  } catch (const nb::python_error& stop) {
    nb::setattr(stop.value(), "finished", nb::cast(total));
    throw;
  }
  return total;
}

}  // namespace symcount
