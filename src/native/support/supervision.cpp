#include <chrono>
#include <future>

#include "support/brief.hpp"
#include "support/thread.hpp"

namespace symcount {
namespace {

Control control_for(nb::handle budget) {
  budget.attr("tick")();
  return {nb::cast<int>(budget.attr("threads")), nb::cast<std::size_t>(budget.attr("memory")),
          nb::cast<std::uint64_t>(budget.attr("work"))};
}

// Turns a limit that `finish` reaches into the budget's own error.
void raising_limits(nb::handle budget, auto finish) {
  const auto raise = [](nb::handle error) {
    PyErr_SetObject(error.type().ptr(), error.ptr());
    return nb::python_error();
  };
  try {
    finish();
  } catch (const std::bad_alloc&) {
    throw raise(budget.attr("out_of_memory")());
  } catch (const OutOfWork&) {
    throw raise(budget.attr("out_of_work")());
  }
}

}  // namespace

void run_supervised(nb::handle budget, const std::function<void(Control&)>& kernel) {
  Control control = control_for(budget);
  std::packaged_task<void()> task([&] { kernel(control); });
  auto result = task.get_future();
  {
    nb::gil_scoped_release release;
    const Thread thread([&] { task(); });
    try {
      while (result.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        nb::gil_scoped_acquire acquire;
        control.hold(true);  // A tick may give the threads to a rival for a while.
        budget.attr("tick")(control.progress());
        control.hold(false);
      }
    } catch (...) {
      control.stop();
      throw;
    }
  }
  raising_limits(budget, [&] { result.get(); });
}

void run_unattended(nb::handle budget, const std::function<void(Control&)>& kernel) {
  Control control = control_for(budget);
  raising_limits(budget, [&] { kernel(control); });
}

nb::object compile(nb::handle budget,
                   const std::function<std::unique_ptr<Compiled>(Control&)>& kernel) {
  nb::module_::import_("symcount._native.compiled");
  return nb::cast(supervise(budget, kernel).release(), nb::rv_policy::take_ownership);
}

}  // namespace symcount
