#include "support/bindings.hpp"

#include "path_grid/grid_sweep.hpp"

using namespace symcount;

namespace {

auto count(int width, std::vector<int> cells, path_grid::Cut top, path_grid::Cut bottom,
           std::size_t words, int terms, Word modulus, nb::handle budget) {
  const path_grid::Grid grid{width, cells, top, bottom, words, terms, modulus};
  return supervise(budget, [&](Control& control) { return path_grid::count(grid, control); });
}

}  // namespace

NB_MODULE(path_grid, m) {
  m.attr("MAX_WIDTH") = path_grid::kMaxWidth;
  m.attr("DOWN") = +path_grid::kDown;
  m.attr("RIGHT") = +path_grid::kRight;
  m.attr("REQUIRED") = +path_grid::kRequired;
  m.def("count", &count);
}
