// A sum along the Gray code, cut into ranges that can be summed anywhere and in any order.
//
// A kernel has `steps()`, the length of its code; `sum(first, last)`, which starts from nothing but
// the number `first`; `add(total, part)`; and `work_per_step()`, in nanoseconds.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "support/integer.hpp"
#include "support/team.hpp"
#include "support/vector_path.hpp"

namespace symcount::glynn {

using Square = std::vector<std::vector<std::int64_t>>;

constexpr int kMaxOrder = 64;

constexpr std::uint64_t gray(std::uint64_t step) { return step ^ (step >> 1); }

inline void require(bool condition, const char* complaint) {
  if (!condition) throw std::invalid_argument(complaint);
}

// The order of a matrix that must be square, and from `least` to `kMaxOrder` rows high.
inline int checked_order(const Square& matrix, std::size_t least) {
  require(least <= matrix.size() && matrix.size() <= kMaxOrder, "the order is out of range");
  for (const auto& row : matrix) require(row.size() == matrix.size(), "the matrix is not square");
  return static_cast<int>(matrix.size());
}

// The sum of the magnitudes in a column, which must not exceed `limit`.
inline std::int64_t checked_norm(const Square& matrix, int column, std::int64_t limit) {
  std::int64_t norm = 0;
  for (const auto& row : matrix) {
    require(-limit <= row[column] && row[column] <= limit, "an entry is too large");
    norm += std::abs(row[column]);
  }
  require(norm <= limit, "a column is too heavy");
  return norm;
}

// One of so many equal stretches of the code. Their sums add up to the whole.
struct Portion {
  std::uint64_t index, count;

  std::pair<std::uint64_t, std::uint64_t> of(std::uint64_t steps) const {
    require(index < count, "there is no such portion");
    return {Wide{steps} * index / count, Wide{steps} * (index + 1) / count};
  }
};

template <class Kernel>
typename Kernel::Sum sum_ranges(const Kernel& kernel, Portion portion, const std::string& path,
                                Control& control) {
  constexpr std::uint64_t kWorkPerRange = 1 << 19;
  const auto sum = compiled_for<Kernel>(path);
  const auto bounds = portion.of(kernel.steps());
  const std::uint64_t steps = bounds.second - bounds.first;
  const std::uint64_t length = std::bit_ceil(kWorkPerRange / kernel.work_per_step());
  typename Kernel::Sum total = sum(kernel, 0, 0);
  std::uint64_t done = 0;
  std::mutex mutex;
  Team(control).for_each((steps + length - 1) / length, [&](std::uint64_t range, int) {
    const std::uint64_t first = bounds.first + range * length;
    const std::uint64_t last = std::min(first + length, bounds.second);
    control.spend((last - first) * kernel.work_per_step());
    const auto part = sum(kernel, first, last);
    const std::lock_guard lock(mutex);
    kernel.add(total, part);
    control.report(static_cast<double>(done += last - first) / static_cast<double>(steps));
  });
  return total;
}

}  // namespace symcount::glynn
