#include <chrono>
#include <future>

#include "support/bindings.hpp"
#include "support/thread.hpp"

namespace symcount {

void run_supervised(nb::handle budget, const std::function<void(Control&)>& kernel) {
  Control control(nb::cast<int>(budget.attr("threads")),
                  nb::cast<std::size_t>(budget.attr("memory")),
                  nb::cast<std::uint64_t>(budget.attr("work")));
  std::packaged_task<void()> task([&] { kernel(control); });
  auto result = task.get_future();
  budget.attr("tick")();
  {
    nb::gil_scoped_release release;
    const Thread thread([&] { task(); });
    try {
      while (result.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
        nb::gil_scoped_acquire acquire;
        budget.attr("tick")(control.progress());
      }
    } catch (...) {
      control.stop();
      throw;
    }
  }
  const auto raise = [](nb::handle error) {
    PyErr_SetObject(error.type().ptr(), error.ptr());
    return nb::python_error();
  };
  try {
    result.get();
  } catch (const std::bad_alloc&) {
    throw raise(budget.attr("out_of_memory")());
  } catch (const OutOfWork&) {
    throw raise(budget.attr("out_of_work")());
  }
}

nb::object compile(nb::handle budget,
                   const std::function<std::unique_ptr<Compiled>(Control&)>& kernel) {
  nb::module_::import_("symcount._native.compiled");
  return nb::cast(supervise(budget, kernel).release(), nb::rv_policy::take_ownership);
}

}  // namespace symcount
