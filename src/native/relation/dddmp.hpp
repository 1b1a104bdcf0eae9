// Reads the nodes of a BDD that CUDD has stored as DDDMP text, with names free of white space.
#pragma once

#include <cstdlib>
#include <fstream>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include "support/control.hpp"

namespace symcount::relation {

// The cells and the root of a table, as in tables.py. `levels` are those of the support, rising.
inline std::pair<std::vector<int>, int> read_dddmp(const std::string& path,
                                                   std::span<const int> levels, Control& control) {
  const auto row = [](long id) { return static_cast<int>(2 * (std::labs(id) - 1) + (id > 0)); };
  std::ifstream file(path);
  std::string line;
  int root = 0;
  while (std::getline(file, line) && line != ".nodes")
    if (line.starts_with(".rootids ")) root = row(std::stol(line.substr(line.find(' '))));
  std::getline(file, line);  // The constant.
  std::vector<int> cells;
  while (std::getline(file, line) && !file.eof()) {
    if (line == ".end") return {std::move(cells), root};
    control.poll();
    char* field = line.data() + line.find(' ', line.find(' ') + 1);  // Past the id and the name.
    const int level = levels[std::strtol(field, &field, 10)];
    const int high = row(std::strtol(field, &field, 10));
    const int low = row(std::strtol(field, &field, 10));
    cells.insert(cells.end(), {level, low ^ 1, high ^ 1, level, low, high});
  }
  throw std::runtime_error("the temporary copy of a BDD is incomplete");
}

}  // namespace symcount::relation
