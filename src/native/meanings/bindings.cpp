#include "support/bindings.hpp"

#include "meanings/gadget.hpp"
#include "meanings/pieces.hpp"

using namespace symcount;
using namespace symcount::meanings;

namespace {

// The forms that Python gets. A shape is over the variables 1, 2 and so on.
using Shape = std::tuple<std::vector<int>, std::vector<std::vector<int>>, bool,
                         std::optional<std::vector<int>>>;
using Use = std::tuple<int, std::vector<int>, std::vector<int>, int>;

// Encoders write many pieces alike, and each shape is read only once.
class Reader {
 public:
  Reader(const Lists& clauses, Literals is_input, bool projected, std::int64_t patience,
         Control& control)
      : clauses_(clauses),
        is_input_(is_input),
        projected_(projected),
        patience_(patience),
        control_(control),
        local_(is_input.size()) {}

  std::vector<Use> read(Pieces pieces) {
    std::vector<Use> uses;
    for (std::vector<int>& piece : pieces) read(std::move(piece), uses);
    return uses;
  }

  std::vector<Shape> shapes;

 private:
  void read(std::vector<int> piece, std::vector<Use>& uses) {
    control_.poll();
    std::vector<int> variables;
    const int inputs = declare(piece, true, variables);
    declare(piece, false, variables);
    std::vector<int> flat;
    for (const int c : piece) {
      for (const int x : clauses_[c]) flat.push_back(x > 0 ? local_[x] : -local_[-x]);
      flat.push_back(0);
    }
    for (const int v : variables) local_[v] = 0;
    const auto [entry, is_new] = known_.try_emplace({inputs, std::move(flat)}, -1);
    if (is_new) entry->second = shape_of(Lists(entry->first.second), inputs, variables.size());
    if (entry->second >= 0)
      uses.emplace_back(entry->second, std::move(piece), std::move(variables), inputs);
  }

  int declare(const std::vector<int>& piece, bool inputs, std::vector<int>& variables) {
    for (const int c : piece)
      for (const int literal : clauses_[c])
        if (const int v = std::abs(literal); bool(is_input_[v]) == inputs && !local_[v])
          variables.push_back(v), local_[v] = static_cast<int>(variables.size());
    return static_cast<int>(variables.size());
  }

  // Work that bears fruit is not held against the later pieces.
  int shape_of(const Lists& clauses, int inputs, std::size_t variables) {
    constexpr int kMostInputs = 2'000;  // The diagrams recurse so deep.
    constexpr std::int64_t kStepsALiteral = 200;
    const std::int64_t given = patience_ + kStepsALiteral * std::ssize(clauses.flat());
    std::int64_t left = given;
    auto meaning = inputs > kMostInputs ? std::nullopt
                                        : meaning_of(clauses, inputs, static_cast<int>(variables),
                                                     projected_, left, control_);
    if (!meaning) return patience_ = std::max<std::int64_t>(0, patience_ - given + left), -1;
    shapes.emplace_back(std::move(meaning->inputs), std::move(meaning->levels), meaning->none,
                        meaning->clauses ? std::optional(meaning->clauses->flat()) : std::nullopt);
    return static_cast<int>(shapes.size()) - 1;
  }

  const Lists& clauses_;
  const Literals is_input_;
  const bool projected_;
  std::int64_t patience_;
  Control& control_;
  std::vector<int> local_;
  std::map<std::pair<int, std::vector<int>>, int> known_;
};

}  // namespace

NB_MODULE(meanings, m) {
  m.def("gadgets", [](Literals flat, Literals is_input, bool projected, std::int64_t patience,
                      nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const Lists clauses(flat);
      auto [families, alone] = gadgets(clauses, is_input, control);
      Reader reader(clauses, is_input, projected, patience, control);
      std::vector<Use> single = reader.read(std::move(alone));
      std::vector<Use> joint = reader.read(std::move(families));
      return std::tuple(std::move(reader.shapes), std::move(joint), std::move(single));
    });
  });
  m.def("clusters", [](Literals flat, int variables, nb::handle budget) {
    return supervise(budget, [&](Control& control) {
      const Lists clauses(flat);
      const std::vector<int> all(variables + 1, true);
      Reader reader(clauses, all, false, 0, control);
      std::vector<Use> uses = reader.read(clusters(clauses, variables, control));
      return std::pair(std::move(reader.shapes), std::move(uses));
    });
  });
}
