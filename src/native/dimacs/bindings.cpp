#include "support/bindings.hpp"

#include <nanobind/stl/string_view.h>

#include "dimacs/scan.hpp"

using namespace symcount;

NB_MODULE(dimacs, m) {
  nb::class_<dimacs::Scan>(m, "Scan")
      .def("literals", [](const dimacs::Scan& scan) { return to_array(scan.literals); })
      .def("other_numbers", [](const dimacs::Scan& scan) { return to_array(scan.other_numbers); })
      .def("other_lines", [](const dimacs::Scan& scan) { return scan.other_lines; })
      .def_ro("clauses", &dimacs::Scan::clauses)
      .def_ro("highest_variable", &dimacs::Scan::highest_variable)
      .def_ro("open_line", &dimacs::Scan::open_line)
      .def_ro("last_line", &dimacs::Scan::last_line)
      .def_ro("end_line", &dimacs::Scan::end_line);

  m.def("scan", [](std::string_view text, int max_variable, nb::handle budget) {
    return supervise(budget,
                     [&](Control& control) { return dimacs::scan(text, max_variable, control); });
  });
}
