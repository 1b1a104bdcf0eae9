// A set of weighted solutions in a form that answers questions: a circuit, or a sweep's layers.
// `symcount/_native/compiled.pyi` tells what each question means.
#pragma once

#include "support/control.hpp"
#include "support/integer.hpp"

namespace symcount {

using Choices = std::vector<int>;

// Some solutions of a listing, and the bookmark of the last.
struct Page {
  std::vector<Choices> solutions;
  std::vector<int> bookmark;
};

// It outlives the call that made it, so each question charges its `bytes` anew.
class Compiled {
 public:
  virtual ~Compiled() = default;

  virtual std::size_t bytes() const = 0;
  virtual Integer count() const = 0;
  virtual Integer count_without(const Choices& barred, Control& control) const = 0;
  virtual std::vector<Integer> through(Control& control) const = 0;
  virtual std::vector<Choices> samples(std::size_t count, Word seed, Control& control) const = 0;
  virtual Page page(const std::vector<int>& bookmark, std::size_t size, Control& control) const = 0;
};

}  // namespace symcount
