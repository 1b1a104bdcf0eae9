// Kernel calls that are over before a thread could be started for them.
#pragma once

#include "support/bindings.hpp"

namespace symcount {

// As `run_supervised`, but on the calling thread and with the GIL. Nothing can stop the kernel, so
// it must end within a few milliseconds, and must not recurse deeply.
void run_unattended(nb::handle budget, const std::function<void(Control&)>& kernel);

// As `supervise`, which it calls unless the kernel is known to be `brief`.
template <class Kernel>
auto supervise_unless(bool brief, nb::handle budget, Kernel&& kernel) {
  std::optional<std::invoke_result_t<Kernel&, Control&>> result;
  const auto run = brief ? run_unattended : run_supervised;
  run(budget, [&](Control& control) { result.emplace(kernel(control)); });
  return std::move(*result);
}

}  // namespace symcount
