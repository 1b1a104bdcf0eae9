// The clauses of a DIMACS text, in one pass.
//
// Idea: nearly all of a file is lines of literals. Those are read here. Every other line, be it a
// header, a comment or a mistake, is set aside with its number for the caller to interpret.
//
// Cost: linear in the text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/control.hpp"

namespace symcount::dimacs {

struct Scan {
  std::vector<int> literals;  // With a 0 after each clause that the text closes.
  int clauses = 0;            // Closed ones.
  int highest_variable = 0;
  int open_line = 0;  // Where a clause begins that is never closed, or 0.
  int last_line = 0;  // The last line of literals, or 0.
  int end_line = 0;   // The line that starts with '%', or 0.

  std::string other_lines;         // Each ends in '\n'.
  std::vector<int> other_numbers;  // Negated for a line that stands inside a clause.
};

// Lines end in '\n', and there are fewer than 2^31 lines and clauses. A line with a variable above
// `max_variable` is set aside.
Scan scan(std::string_view text, int max_variable, Control& control);

}  // namespace symcount::dimacs
