#include "support/bindings.hpp"

namespace symcount {

nb::object to_array(std::span<const int> values) {
  return nb::module_::import_("array").attr("array")(
      "i", nb::bytes(reinterpret_cast<const char*>(values.data()), values.size_bytes()));
}

}  // namespace symcount

namespace nanobind::detail {

bool type_caster<symcount::Integer>::from_python(handle source, uint32_t, cleanup_list*) noexcept
    try {
  if (!PyLong_Check(source.ptr())) return false;
  if (std::int64_t small = 0; try_cast(source, small)) {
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

handle type_caster<symcount::Integer>::from_cpp(const symcount::Integer& number, rv_policy,
                                                cleanup_list*) noexcept try {
  const auto words = number.words();
  if (words.size() == 1) return PyLong_FromLongLong(static_cast<std::int64_t>(words[0]));
  const bytes raw(reinterpret_cast<const char*>(words.data()), words.size_bytes());
  const handle type(reinterpret_cast<PyObject*>(&PyLong_Type));
  return type.attr("from_bytes")(raw, "little", arg("signed") = true).release();
} catch (python_error& error) {
  error.restore();
  return {};
}

}  // namespace nanobind::detail
