// What every bindings file shares: the supervised call, and conversions of numbers and arrays.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <bit>
#include <functional>
#include <optional>

#include "support/compiled.hpp"

namespace nb = nanobind;

static_assert(std::endian::native == std::endian::little);

namespace symcount {

// Runs `kernel(control)` without the GIL, under a `symcount.support.limits.Budget`. Meanwhile the
// calling thread ticks the budget, which draws progress and raises on a timeout or Ctrl-C.
void run_supervised(nb::handle budget, const std::function<void(Control&)>& kernel);

// The same, with the kernel's result.
template <class Kernel>
auto supervise(nb::handle budget, Kernel&& kernel) {
  using Result = std::invoke_result_t<Kernel&, Control&>;
  if constexpr (std::is_void_v<Result>) {
    run_supervised(budget, kernel);
  } else {
    std::optional<Result> result;
    run_supervised(budget, [&](Control& control) { result.emplace(kernel(control)); });
    return std::move(*result);
  }
}

// The same, for a kernel that leaves its solutions as a `symcount._native.compiled.Compiled`.
nb::object compile(nb::handle budget,
                   const std::function<std::unique_ptr<Compiled>(Control&)>& kernel);

// A Python `array("i")` with these values. A `std::span<const int>` argument takes one.
nb::object to_array(std::span<const int> values);

}  // namespace symcount

namespace nanobind::detail {

template <>
struct type_caster<std::span<const int>> {
  NB_TYPE_CASTER(std::span<const int>, const_name("array[int]"))

  ~type_caster() { PyBuffer_Release(&view); }

  bool from_python(handle source, uint32_t, cleanup_list*) noexcept {
    if (PyObject_GetBuffer(source.ptr(), &view, PyBUF_FORMAT) != 0) {
      PyErr_Clear();
      return false;
    }
    value = {static_cast<const int*>(view.buf), view.len / sizeof(int)};
    return std::string_view(view.format) == "i";
  }

  Py_buffer view{};
};

template <>
struct type_caster<symcount::Integer> {
  NB_TYPE_CASTER(symcount::Integer, const_name("int"))

  bool from_python(handle source, uint32_t, cleanup_list*) noexcept;
  static handle from_cpp(const symcount::Integer& number, rv_policy, cleanup_list*) noexcept;
};

}  // namespace nanobind::detail
