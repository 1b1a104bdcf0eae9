// Mate-ZDD: one family F holds every set of edges so far together with its mates, as variables
// t(p, q), and each edge is a few operations on the whole of F.
//
// Mates lie above edges and late edges above early ones, so an operation rebuilds only the top.
#pragma once

#include "circuit/algebra.hpp"
#include "simpath/diagram.hpp"
#include "simpath/ports.hpp"

namespace symcount::simpath {

class MateZdd {
 public:
  MateZdd(const Ports& ports, Control& control) : ports_(ports), control_(control), zdd_(control) {}

  Diagram build() {
    for (const int end : ports_.start()) enter(end);
    for (std::size_t edge = 0; edge < ports_.edges.size(); ++edge) {
      for (const int port : ports_.entering[edge]) enter(port);
      offer(edge);
      for (const int port : ports_.leaving[edge])
        if (!ports_.is_end(port)) leave(port);
      f_ = zdd_.tidy(f_);
      control_.report(static_cast<double>(edge) / ports_.edges.size());
    }
    f_ = zdd_.quotient(f_, ports_.ends ? t(ports_.ends->first, ports_.ends->second) : kClosed);
    return std::move(zdd_).extract(f_);
  }

 private:
  static constexpr Variable kClosed = ~Variable{0};  // The set holds a cycle.

  static Variable t(int p, int q) { return Variable(std::max(p, q) + 1) << 32 | std::min(p, q); }

  // F = F · t(v, v)
  void enter(int v) {
    frontier_.push_back(v);
    f_ = zdd_.product(f_, t(v, ports_.twin[v]));
  }

  // F = F + (F / t(u, w) / t(v, x)) · e · t(x, w), for all w and x. An end takes only one edge.
  void offer(Variable e) {
    const auto [u, v] = ports_.edges[e];
    Ref taken = kEmpty;
    for (const int w : frontier_) {
      control_.poll();
      if (w == v || (w != u && ports_.is_end(u))) continue;
      const Ref at_u = zdd_.quotient(f_, t(u, w));
      if (at_u == kEmpty) continue;
      for (const int x : frontier_) {
        if (x == u || x == w || (x != v && ports_.is_end(v))) continue;
        taken = zdd_.sum(taken, zdd_.product(zdd_.quotient(at_u, t(v, x)), t(x, w)));
      }
    }
    if (!ports_.ends) {
      const Ref closing = zdd_.quotient(zdd_.remainder(f_, kClosed), t(u, v));
      taken = zdd_.sum(taken, zdd_.product(closing, kClosed));
    }
    f_ = zdd_.sum(f_, zdd_.product(taken, e));
  }

  // F = F % t(v, w) drops the sets in which v is a loose end; then t(v, v) is forgotten.
  void leave(int v) {
    const int twin = ports_.twin[v];
    std::erase(frontier_, v);
    for (const int w : frontier_)
      if (w != twin) f_ = zdd_.remainder(f_, t(v, w));
    const Ref untouched = ports_.required[v] ? kEmpty : zdd_.quotient(f_, t(v, twin));
    f_ = zdd_.sum(zdd_.remainder(f_, t(v, twin)), untouched);
  }

  const Ports& ports_;
  Control& control_;
  Algebra zdd_;
  Ref f_ = kUnit;
  std::vector<int> frontier_;
};

}  // namespace symcount::simpath
