// A walk in which the row or column with the fewest entries left takes a partner.
// `engines/estimates/matchings.py` has the idea.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace symcount::particles {

// The lines are the rows and the columns of a square matrix.
class SparseMatching {
 public:
  using Cell = double;
  static constexpr std::size_t kMostEntries = 64;  // In a line.

  // The entries go line by line, so each is there twice.
  SparseMatching(std::size_t lines, const std::int64_t* starts, const std::int64_t* partners,
                 const double* entries)
      : lines_(lines), starts_(starts), partners_(partners), entries_(entries) {
    for (std::size_t degree = 1; degree <= kMostEntries; ++degree) {
      const auto d = static_cast<double>(degree);
      bethe_[degree] = std::pow(1 - 1 / d, (d - 1) / 2);
    }
  }

  // The logarithm to base 2 of the worth of the lines at the start. The gains are relative to it.
  double first_bits() const {
    std::vector<Cell> first(cells());
    Rest rest = view(first.data());
    start(rest);
    double bits = 0;
    for (std::size_t line = 0; line < lines_; ++line) bits += std::log2(worth(rest, line));
    return bits;
  }

  std::size_t layers() const { return lines_ / 2; }
  std::size_t cells() const { return 2 + lines_ + (lines_ + 7) / 8; }

  double step(std::size_t layer, Cell* cells, double uniform) const {
    Rest rest = view(cells);
    if (layer == 0) start(rest);
    const auto rows = static_cast<double>(layers() - layer);
    const std::size_t line = tightest(rest);
    const auto [entry, partner] = choose(rest, line, rows / rest.total, uniform);
    double gain = entry * remove(rest, line, partner);
    if (gain == 0) return 0;
    gain *= remove(rest, partner, line);
    const double scale = rows > 1 ? (rows - 1) * std::log((rows - 1) / rest.total) : 0;
    return gain * std::exp(scale - std::exchange(rest.scale, scale));
  }

 private:
  static constexpr unsigned char kGone = 255;
  static constexpr double kLeastMass = 1e-12;  // A difference that is smaller may be all error.

  // What a particle has left. Its worth is e^scale times that of each line.
  struct Rest {
    double &total, &scale;
    double* masses;
    unsigned char* degrees;
  };

  Rest view(Cell* cells) const {
    return {cells[0], cells[1], cells + 2, reinterpret_cast<unsigned char*>(cells + 2 + lines_)};
  }

  static double less(double mass, double part) { return std::max(mass - part, kLeastMass); }

  double worth(const Rest& rest, std::size_t line) const {
    return rest.masses[line] * bethe_[rest.degrees[line]];
  }

  // The factor by which the worth of a line changes when it loses an entry.
  double change(const Rest& rest, std::size_t line, double entry) const {
    return less(rest.masses[line], entry) * bethe_[rest.degrees[line] - 1] / worth(rest, line);
  }

  void each_entry(const Rest& rest, std::size_t line, auto&& visit) const {
    for (auto k = starts_[line]; k < starts_[line + 1]; ++k)
      if (rest.degrees[partners_[k]] != kGone)
        visit(static_cast<std::size_t>(partners_[k]), entries_[k]);
  }

  void start(Rest& rest) const {
    for (std::size_t line = 0; line < lines_; ++line) {
      for (auto k = starts_[line]; k < starts_[line + 1]; ++k) rest.masses[line] += entries_[k];
      rest.degrees[line] = static_cast<unsigned char>(starts_[line + 1] - starts_[line]);
      rest.total += rest.masses[line] / 2;
    }
  }

  std::size_t tightest(const Rest& rest) const {
    for (int degree = 1;; ++degree)
      if (const void* found = std::memchr(rest.degrees, degree, lines_))
        return static_cast<std::size_t>(static_cast<const unsigned char*>(found) - rest.degrees);
  }

  // An entry over the chance that it was chosen, and the partner that it leads to.
  std::pair<double, std::size_t> choose(const Rest& rest, std::size_t line, double price,
                                        double uniform) const {
    struct Option {
      std::size_t partner;
      double entry, odds;
    };
    std::array<Option, kMostEntries> options;
    std::size_t size = 0;
    each_entry(rest, line,
               [&](std::size_t other, double entry) { options[size++] = {other, entry, 1}; });
    if (size == 1) return {options[0].entry, options[0].partner};
    double total = 0;
    for (std::size_t k = 0; k < size; ++k) {
      auto& [partner, entry, odds] = options[k];
      const double mass = less(rest.masses[partner], entry);
      odds =
          entry / mass / bethe_[rest.degrees[partner] - 1] * std::exp(std::min(price * mass, 9.0));
      each_entry(rest, partner, [&](std::size_t rival, double lost) {
        if (rival != line) odds *= change(rest, rival, lost);
      });
      total += odds = std::max(odds, 1e-200);
    }
    std::size_t k = 0;
    for (double left = uniform * total; k + 1 < size && (left -= options[k].odds) >= 0;) ++k;
    return {options[k].entry * total / options[k].odds, options[k].partner};
  }

  // Returns the factor by which the worth of the lines changes, which is 0 at a dead end.
  double remove(Rest& rest, std::size_t line, std::size_t partner) const {
    double gain = 1 / worth(rest, line), lost = 0;
    rest.degrees[line] = kGone;
    each_entry(rest, line, [&](std::size_t other, double entry) {
      lost += entry;
      if (other == partner) return;
      gain *= change(rest, other, entry);
      rest.masses[other] = less(rest.masses[other], entry), --rest.degrees[other];
    });
    rest.total = less(rest.total, lost);
    return gain;
  }

  std::size_t lines_;
  const std::int64_t *starts_, *partners_;
  const double* entries_;
  std::array<double, kMostEntries + 1> bethe_{};  // By degree: a line's share of the Bethe factor.
};

}  // namespace symcount::particles
