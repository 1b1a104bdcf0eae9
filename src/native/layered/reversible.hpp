// A sweep that is kept, and answers questions by going back through its layers.
#pragma once

#include "layered/arcs.hpp"
#include "layered/history.hpp"
#include "support/compiled.hpp"
#include "support/team.hpp"

namespace symcount::layered {

// A spec with choices, as a backward pass sees it.
class Reversible {
 public:
  virtual ~Reversible() = default;

  virtual Programme& forward() = 0;
  virtual std::size_t choices() const = 0;
  virtual std::vector<Choices> moves(std::size_t layer) const = 0;
  virtual void list(const Source& source, int worker, Arcs& arcs) = 0;
};

// The arcs that leave each layer, from the last layer to the first. The states of the last layer
// have one arc each, without choices, to the key of zeros.
class Rewinder {
 public:
  // Gets the arcs of a batch of states, by state.
  using Use = std::function<void(const Arcs&, int worker)>;

  Rewinder(std::unique_ptr<Reversible> spec, const History& history, Control& control);

  Control& control() const { return control_; }
  std::size_t key_words() const { return key_words_; }
  std::size_t choices() const { return spec_->choices(); }
  std::size_t last() const { return spec_->forward().layers(); }
  std::vector<Choices> moves(std::size_t layer) const;
  std::size_t gain_bits(std::size_t layer) const;

  void each_layer(const std::function<void(const Snapshot&)>& visit);
  // Calls `task(index, worker)` for each index, on all threads unless they are few.
  void share(std::size_t tasks, const std::function<void(std::size_t, int)>& task);
  // On all threads, if the layer is large.
  void each_batch(const Snapshot& layer, const Use& use);

 private:
  struct alignas(128) Padded {
    Arcs arcs;
  };

  const std::unique_ptr<Reversible> spec_;
  const History& history_;
  Control& control_;
  const std::size_t key_words_;
  std::vector<Padded> buffers_;
  Team team_;
};

// The count without the barred choices. If `through` is given, it gets that of each choice.
Integer backward(Rewinder& rewinder, const Choices& barred, std::vector<Integer>* through);
std::vector<Choices> draw(Rewinder& rewinder, std::size_t count, Word seed);
Page list(Rewinder& rewinder, const std::vector<int>& bookmark, std::size_t size);

// Makes the spec anew for each question, as a spec may hold on to its `Control`.
using Maker = std::function<std::unique_ptr<Reversible>(Control&)>;
std::unique_ptr<Compiled> keep_layers(Maker make, Control& control);

}  // namespace symcount::layered
