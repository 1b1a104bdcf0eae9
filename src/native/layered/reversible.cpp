#include "layered/reversible.hpp"

namespace symcount::layered {
namespace {

class KeptLayers final : public Compiled {
 public:
  KeptLayers(Maker make, Control& control)
      : make_(std::move(make)), history_(recorded(make_(control)->forward(), control)) {}

  std::size_t bytes() const override { return history_.bytes(); }
  Integer count() const override { return history_.outcome().coefficients.at(0); }

  Integer count_without(const Choices& barred, Control& control) const override {
    Rewinder rewinder(make_(control), history_, control);
    return backward(rewinder, barred, nullptr);
  }

  std::vector<Integer> through(Control& control) const override {
    Rewinder rewinder(make_(control), history_, control);
    std::vector<Integer> through(rewinder.choices());
    backward(rewinder, {}, &through);
    return through;
  }

  std::vector<Choices> samples(std::size_t count, Word seed, Control& control) const override {
    Rewinder rewinder(make_(control), history_, control);
    return draw(rewinder, count, seed);
  }

  Page page(const std::vector<int>& bookmark, std::size_t size, Control& control) const override {
    Rewinder rewinder(make_(control), history_, control);
    return list(rewinder, bookmark, size);
  }

 private:
  static History recorded(Programme& programme, Control& control) {
    return {programme, nullptr, programme.layers(), control};
  }

  const Maker make_;
  const History history_;
};

}  // namespace

std::unique_ptr<Compiled> keep_layers(Maker make, Control& control) {
  return std::make_unique<KeptLayers>(std::move(make), control);
}

Rewinder::Rewinder(std::unique_ptr<Reversible> spec, const History& history, Control& control)
    : spec_(std::move(spec)),
      history_(history),
      control_(control),
      key_words_(spec_->forward().start().size()),
      buffers_(control.threads(), {Arcs(key_words_)}),
      team_(control) {}

std::vector<Choices> Rewinder::moves(std::size_t layer) const {
  return layer < last() ? spec_->moves(layer) : std::vector<Choices>(1);
}

std::size_t Rewinder::gain_bits(std::size_t layer) const {
  return layer < last() ? spec_->forward().step(layer).gain_bits : 0;
}

void Rewinder::each_layer(const std::function<void(const Snapshot&)>& visit) {
  const auto reporting = [&](const Snapshot& layer) {
    visit(layer);
    control_.report(1 - static_cast<double>(layer.layer) / static_cast<double>(last() + 1));
  };
  history_.rewind(spec_->forward(), reporting, control_);
}

void Rewinder::share(std::size_t tasks, const std::function<void(std::size_t, int)>& task) {
  constexpr std::size_t kFewTasks = 2;
  if (tasks > kFewTasks) return team_.for_each(tasks, task);
  for (std::size_t index = 0; index < tasks; ++index) task(index, 0);
}

void Rewinder::each_batch(const Snapshot& layer, const Use& use) {
  constexpr std::size_t kBatchStates = 128, kTaskStates = 2048;
  const std::vector<Word> zeros(key_words_);
  const auto run = [&](std::size_t task, int worker) {
    Arcs& arcs = buffers_[worker].arcs;
    const std::size_t end = std::min((task + 1) * kTaskStates, layer.size.states);
    for (std::size_t first = task * kTaskStates; first < end; first += kBatchStates) {
      control_.poll();
      const Chunk states = layer.states(first, kBatchStates);
      arcs.clear();
      if (layer.layer < last())
        spec_->list({layer.layer, layer.format, states}, worker, arcs);
      else
        for (const Word* state = states.begin; state != states.end; state += layer.format.words())
          arcs.leave(state), arcs(zeros.data());
      use(arcs, worker);
    }
  };
  share((layer.size.states + kTaskStates - 1) / kTaskStates, run);
}

}  // namespace symcount::layered
