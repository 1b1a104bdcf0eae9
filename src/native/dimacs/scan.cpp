#include "dimacs/scan.hpp"

#include <algorithm>
#include <optional>

namespace symcount::dimacs {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_comment(char c) { return c == 'c' || c == '#'; }

void skip_blanks(std::string_view& rest) {
  while (!rest.empty() && is_blank(rest.front())) rest.remove_prefix(1);
}

// Takes a literal or a 0 from the front of `rest`, which is not empty.
std::optional<int> take_literal(std::string_view& rest, int max_variable) {
  const bool negative = rest.front() == '-';
  const std::size_t first = negative || rest.front() == '+';
  std::size_t end = first;
  std::int64_t variable = 0;
  for (; end < rest.size() && is_digit(rest[end]); ++end)
    if ((variable = variable * 10 + (rest[end] - '0')) > max_variable) return {};
  if (end == first || (end < rest.size() && !is_blank(rest[end]))) return {};
  if (negative && variable == 0) return {};
  rest.remove_prefix(end);
  return static_cast<int>(negative ? -variable : variable);
}

class Scanner {
 public:
  Scanner(int max_variable, Control& control) : max_variable_(max_variable), control_(control) {}

  Scan run(std::string_view text) && {
    scan_.literals.reserve(text.size() / 4);
    for (int number = 1; !text.empty(); ++number) {
      control_.poll();
      std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      skip_blanks(line);
      if (line.empty()) continue;
      if (line.front() == '%') {
        scan_.end_line = number;
        break;
      }
      if (!read_literals(line, number)) set_aside(line, number);
    }
    return std::move(scan_);
  }

 private:
  // Takes the whole line, or none of it. A comment may follow the end of a clause.
  bool read_literals(std::string_view rest, int number) {
    const std::size_t before = scan_.literals.size();
    int clauses = 0, highest = 0, open_line = scan_.open_line;
    for (; !rest.empty(); skip_blanks(rest)) {
      control_.poll();
      if (clauses && !open_line && starts_comment(rest.front())) break;
      const auto literal = take_literal(rest, max_variable_);
      if (!literal) {
        scan_.literals.resize(before);
        return false;
      }
      scan_.literals.push_back(*literal);
      highest = std::max({highest, *literal, -*literal});
      clauses += *literal == 0;
      open_line = *literal == 0 ? 0 : open_line ? open_line : number;
    }
    scan_.clauses += clauses;
    scan_.highest_variable = std::max(scan_.highest_variable, highest);
    scan_.open_line = open_line;
    scan_.last_line = number;
    if (!rest.empty()) set_aside(rest, number);
    return true;
  }

  void set_aside(std::string_view line, int number) {
    scan_.other_lines.append(line).push_back('\n');
    scan_.other_numbers.push_back(scan_.open_line ? -number : number);
  }

  const int max_variable_;
  Control& control_;
  Scan scan_;
};

}  // namespace

Scan scan(std::string_view text, int max_variable, Control& control) {
  return Scanner(max_variable, control).run(text);
}

}  // namespace symcount::dimacs
