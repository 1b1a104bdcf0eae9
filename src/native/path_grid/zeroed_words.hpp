// A large array of words. All threads clear it, as its first use is slow enough to matter.
#pragma once

#include "support/integer.hpp"
#include "support/team.hpp"

namespace symcount::path_grid {

class ZeroedWords {
 public:
  ZeroedWords(std::size_t size, Team& team, Control& control)
      : size_(size), words_(Charged<Word>(control).allocate(size), Release{control, size}) {
    team.for_each(size / kBatch + 1, [&](std::size_t batch, int) {
      std::fill(data() + batch * kBatch, data() + std::min(size, (batch + 1) * kBatch), 0);
    });
  }

  std::size_t size() const { return size_; }
  Word* data() { return words_.get(); }

 private:
  static constexpr std::size_t kBatch = 1 << 18;

  struct Release {
    Charged<Word> allocator;
    std::size_t size;
    void operator()(Word* words) { allocator.deallocate(words, size); }
  };

  std::size_t size_;
  std::unique_ptr<Word, Release> words_;
};

}  // namespace symcount::path_grid
