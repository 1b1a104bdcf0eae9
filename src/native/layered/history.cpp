#include "layered/history.hpp"

namespace symcount::layered {

History::History(Programme& programme, const Snapshot* from, std::size_t last, Control& control)
    : first_(from ? from->layer : 0), last_(last) {
  const auto watch = [&](const Snapshot::Heading& heading, const Chunks& chunks, Team& team) {
    offer(heading, chunks, team, control);
  };
  outcome_ = drive(programme, control, {from, last, watch});
}

// A history may have half of the memory that is free, beside what the next layers are likely to
// need. It always keeps the start and the last layer, so that rewinding makes progress.
void History::offer(const Snapshot::Heading& heading, const Chunks& chunks, Team& team,
                    Control& control) {
  constexpr std::size_t kLayersOfRoom = 3;
  if (!heading.size.states) last_ = heading.layer;
  const auto is_due = [&](std::size_t layer) {
    return layer == last_ || (layer - first_) % stride_ == 0;
  };
  const std::size_t bytes = heading.bytes();
  while (stride_ <= last_ - first_ &&
         bytes_ + (kLayersOfRoom + 2 * is_due(heading.layer)) * bytes > control.memory_left()) {
    stride_ *= 2;
    std::erase_if(kept_, [&](const Snapshot& snapshot) {
      if (is_due(snapshot.layer)) return false;
      control.release(snapshot.bytes());
      bytes_ -= snapshot.bytes();
      return true;
    });
  }
  if (!is_due(heading.layer)) return;
  control.charge(bytes);
  bytes_ += bytes;
  kept_.emplace_back(heading, chunks, team);
}

void History::rewind(Programme& programme, const std::function<void(const Snapshot&)>& visit,
                     Control& control) const {
  for (std::size_t k = kept_.size() - 1; k > 0; --k) {
    visit(kept_[k]);
    std::vector<Snapshot> between;
    for (std::size_t layer = kept_[k].layer - 1; layer > kept_[k - 1].layer; --layer) {
      const Snapshot& from = between.empty() ? kept_[k - 1] : between.back();
      if (from.layer < layer) {
        History more(programme, &from, layer, control);
        std::ranges::move(more.kept_, std::back_inserter(between));
      }
      visit(between.back());
      control.release(between.back().bytes());
      between.pop_back();
    }
  }
  visit(kept_[0]);
}

}  // namespace symcount::layered
