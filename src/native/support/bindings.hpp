// What every bindings file shares: the supervised call, and conversions of numbers and arrays.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <bit>
#include <chrono>
#include <future>

#include "support/control.hpp"
#include "support/integer.hpp"
#include "support/thread.hpp"

namespace nb = nanobind;

static_assert(std::endian::native == std::endian::little);

namespace symcount {

// Runs `kernel(control)` without the GIL, under a `symcount.limits.Budget`. Meanwhile the calling
// thread ticks the budget, which draws progress and raises on a timeout or Ctrl-C.
template <class Kernel>
auto supervise(nb::handle budget, Kernel&& kernel) {
  Control control(nb::cast<int>(budget.attr("threads")),
                  nb::cast<std::size_t>(budget.attr("memory")),
                  nb::cast<std::uint64_t>(budget.attr("work")));
  std::packaged_task<decltype(kernel(control))()> task([&] { return kernel(control); });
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
    return result.get();
  } catch (const std::bad_alloc&) {
    throw raise(budget.attr("out_of_memory")());
  } catch (const OutOfWork&) {
    throw raise(budget.attr("out_of_work")());
  }
}

// A Python `array("i")` with these values. A `std::span<const int>` argument takes one.
inline nb::object to_array(std::span<const int> values) {
  return nb::module_::import_("array").attr("array")(
      "i", nb::bytes(reinterpret_cast<const char*>(values.data()), values.size_bytes()));
}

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

  bool from_python(handle source, uint32_t, cleanup_list*) noexcept try {
    if (!PyLong_Check(source.ptr())) return false;
    if (std::int64_t small; try_cast(source, small)) {
      value = small;
      return true;
    }
    std::vector<symcount::Word> words(cast<std::size_t>(source.attr("bit_length")()) / 64 + 1);
    const bytes raw(source.attr("to_bytes")(words.size() * 8, "little", arg("signed") = true));
    std::copy_n(raw.c_str(), raw.size(), reinterpret_cast<char*>(words.data()));
    value = symcount::Integer::from_words(words);
    return true;
  } catch (...) {
    return false;
  }

  static handle from_cpp(const symcount::Integer& number, rv_policy, cleanup_list*) noexcept try {
    const auto words = number.words();
    if (words.size() == 1) return PyLong_FromLongLong(static_cast<std::int64_t>(words[0]));
    const bytes raw(reinterpret_cast<const char*>(words.data()), words.size_bytes());
    const handle type(reinterpret_cast<PyObject*>(&PyLong_Type));
    return type.attr("from_bytes")(raw, "little", arg("signed") = true).release();
  } catch (python_error& error) {
    error.restore();
    return {};
  }
};

}  // namespace nanobind::detail
