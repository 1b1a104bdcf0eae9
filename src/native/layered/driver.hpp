// The part of the layered engine that is the same for every spec: threads, waves and memory.
// It calls the spec once for each chunk or bucket, so it is compiled only once.
#pragma once

#include <functional>
#include <optional>

#include "layered/scatter.hpp"
#include "layered/snapshot.hpp"

namespace symcount::layered {

// What a spec promises about expanding one layer.
struct Step {
  std::size_t gain_bits;     // The absolute factors that one state emits sum to at most 2^this.
  std::size_t branches = 2;  // About how many successors a state has. Affects only speed.
  std::size_t terms = 1;     // Successors keep the coefficients of x^0 to x^(terms - 1).
  std::size_t stride = 1;  // If they float: the exponents of one state differ by multiples of this.
  std::size_t work = 0;    // Nanoseconds to find the successors of a state, if that is slow.
};

struct Outcome {
  std::vector<Integer> coefficients;
  std::size_t peak_states = 1;
  std::size_t total_states = 0;
};

// What one thread owns.
struct alignas(128) Worker {
  Worker(int index, Control& control)
      : index(index), control(control), table(control), value(control), meter(control) {}

  int index;
  Control& control;
  std::optional<ChunkCache> cache;
  Outbox outbox;
  Places table;
  ChargedVector<Word> value;  // Room for a value in the target's format, if that is a new one.
  Meter meter;
  LayerSize merged;
};

// States to expand.
struct Source {
  std::size_t layer;
  Format format;
  Chunk chunk;
};

// A spec, as the driver sees it.
class Programme {
 public:
  virtual std::vector<Word> start() const = 0;
  virtual std::size_t layers() const = 0;
  virtual Step step(std::size_t layer) const = 0;
  virtual bool hopeless(std::size_t layer, std::size_t states, std::size_t states_so_far) const = 0;
  virtual void expand(const Source& source, const Target& target, Worker& worker) = 0;
  virtual LayerSize merge(Chunks& bucket, const Target& target, Worker& worker) const = 0;

 protected:
  ~Programme() = default;
};

// A part of a sweep.
struct Stretch {
  const Snapshot* from;  // Or else the start.
  std::size_t last;      // The layer that it ends with.
  // Sees each layer that it makes, while the threads are idle.
  std::function<void(const Snapshot::Heading&, const Chunks&, Team&)> watch;
};

Outcome drive(Programme& programme, Control& control, const Stretch& stretch);

}  // namespace symcount::layered
