// One join, as sparse matrices that multiply the source's table from the left.
//
// The source's lowest bits are not touched, and become vector lanes. The patterns with a given
// number of ones in the lanes are a sector. In a sector, the source has a row for each pattern of
// the touched lines, the result has one for each pattern of its lines outside the lanes, and each
// cell of the factor's table gives some terms between them.
#pragma once

#include <cmath>
#include <numeric>

#include "support/control.hpp"
#include "tensor_tree/layout.hpp"

namespace symcount::tensor_tree {

template <class Cell>
struct Sector {
  struct Term {
    std::uint32_t input;
    Cell weight;
  };

  explicit Sector(Control& control)
      : inputs(control), outputs(control), ends(control), terms(control) {}

  // The most by which a row of the result multiplies the magnitude of the source's cells.
  double gain() const {
    double most = 0;
    for (Word term = 0; const Word end : ends) {
      double sum = 0;
      for (; term < end; ++term) sum += std::abs(terms[term].weight);
      most = std::max(most, sum);
    }
    return most;
  }

  int ones = 0;
  ChargedVector<Word> inputs;   // Where each row of the source starts.
  ChargedVector<Word> outputs;  // The bits of each row of the result, in their places.
  ChargedVector<Word> ends;     // Where the terms of each such row end.
  ChargedVector<Term> terms;
};

class Join {
 public:
  Join(const Layout& layout, const Node& result, int rows)
      : result_(result), source_(layout[result.source]), factor_(layout[result.factor]) {
    for (int place = 0; place < result.width(); ++place)
      (factor_.place(result.lines[place]) < 0 ? lane_places_ : row_places_).push_back(place);
    touched_ = source_.width() - lanes();
    own_ = factor_.width() - touched_;
    for (int bit = 0; bit < factor_.width(); ++bit) {
      const int line = factor_.lines[bit];
      const auto found = std::ranges::find(row_places_, result.place(line));
      row_bits_.push_back(static_cast<int>(found - row_places_.begin()));
      if (bit >= own_ && found != row_places_.end())
        (line < rows ? open_rows_ : open_columns_) |= Word{1} << (bit - own_);
    }
  }

  int lanes() const { return static_cast<int>(lane_places_.size()); }
  std::span<const int> lane_places() const { return lane_places_; }
  const Node& result() const { return result_; }

  // The first and the last sector in which the result has cells.
  std::pair<int, int> sectors() const {
    return {std::max(0, result_.ones - row_width()), std::min(lanes(), result_.ones)};
  }

  template <class Cell>
  void fill(Sector<Cell>& sector, int ones, const Cell* factor, Control& control) const {
    sector.ones = ones;
    sector.inputs.clear();
    sector.outputs.clear();
    for_each_pattern(touched_, source_.ones - ones,
                     [&](Word bits) { sector.inputs.push_back(rank(bits << lanes(), ones)); });
    for_each_pattern(row_width(), result_.ones - ones,
                     [&](Word bits) { sector.outputs.push_back(moved(bits, row_places_)); });
    if (sector.inputs.size() >> 32) throw std::bad_alloc();

    using Term = typename Sector<Cell>::Term;
    ChargedVector<std::pair<Word, Term>> terms(control);
    for_each_pattern(factor_.width(), factor_.ones, [&](Word bits) {
      const Cell weight = *factor++;
      if (weight == 0) return;
      control.poll();
      for_each_partner(bits, source_.ones - ones, [&](Word input, Word output) {
        terms.push_back({rank(output), {static_cast<std::uint32_t>(rank(input)), weight}});
      });
    });
    sector.ends.assign(sector.outputs.size(), 0);
    for (const auto& [row, term] : terms) ++sector.ends[row];
    std::exclusive_scan(sector.ends.begin(), sector.ends.end(), sector.ends.begin(), Word{0});
    sector.terms.resize(terms.size());
    for (const auto& [row, term] : terms) sector.terms[sector.ends[row]++] = term;
  }

 private:
  int row_width() const { return static_cast<int>(row_places_.size()); }

  // Calls `visit(input, output)` with the rows that a pattern of the factor connects. A line is
  // covered at most once, and one that closes here exactly once. If the factor leaves an open line
  // uncovered, the result has the source's bit.
  template <class Visit>
  void for_each_partner(Word bits, int input_ones, Visit&& visit) const {
    const Word touched = bits >> own_;
    const Word input = ~touched & ~open_columns_ & low_bits(touched_);
    const Word output =
        moved((bits & low_bits(own_)) | (touched & open_columns_) << own_, row_bits_);
    int inputs[kMaxBits], outputs[kMaxBits], free = 0;
    for (Word rest = (open_columns_ & ~touched) | (open_rows_ & touched); rest; rest &= rest - 1) {
      inputs[free] = std::countr_zero(rest);
      outputs[free++] = row_bits_[own_ + std::countr_zero(rest)];
    }
    for_each_pattern(free, input_ones - std::popcount(input), [&](Word chosen) {
      visit(input | moved(chosen, inputs), output | moved(chosen, outputs));
    });
  }

  const Node &result_, &source_, &factor_;
  std::vector<int> lane_places_, row_places_;  // In the result.
  std::vector<int> row_bits_;                  // For each bit of the factor, its bit in such a row.
  int touched_, own_;                          // The factor's high bits, and its low ones.
  Word open_rows_ = 0, open_columns_ = 0;      // Of the touched lines.
};

}  // namespace symcount::tensor_tree
