// The trials of a rejection sampler for matchings. `engines/permanent/rejection.py` has the idea.
//
// In a trial, each row in turn draws one of the tickets that it has for the free columns. The
// draws are exact. Floating point only discards the trials that are certain to be rejected.
//
// Cost: O(height * width) a trial, in vector operations.
#pragma once

#include <cmath>
#include <random>

#include "support/compiled.hpp"
#include "support/team.hpp"

namespace symcount::rejection {

// The tickets of a chunk of columns add up within 32 bits.
constexpr std::size_t kChunk = 32;
constexpr std::uint32_t kMostTickets = 1 << 26;

// The width is a multiple of the chunk. Tables go row by row.
struct Proposal {
  std::size_t height, width;
  const std::uint32_t* tickets;
  // The chance to accept is the product of the tickets that each row could draw, of the gains of
  // the entries drawn, and of the leftovers of the other columns.
  const double *gains, *leftovers;
  double error;  // Bounds the relative error of that product.
};

// A trial is accepted if a uniform number in [0, 1) is below its chance.
struct Survivor {
  Choices columns;
  Word digits;   // The first kDigits bits of that number.
  bool certain;  // Whether they are known to be low enough.
};
constexpr int kDigits = 53;

// A product of positive numbers, which neither overflows nor underflows on the way.
class Product {
 public:
  void operator*=(double factor) {
    int shift;
    fraction_ = std::frexp(fraction_ * factor, &shift);
    exponent_ += shift;
  }
  double scaled(int shift) const { return std::ldexp(fraction_, exponent_ + shift); }

 private:
  double fraction_ = 1;
  int exponent_ = 0;
};

class Trials {
 public:
  Trials(const Proposal& proposal, std::seed_seq&& seed)
      : proposal_(proposal), words_(seed), sums_(proposal.width / kChunk) {}

  void run_one(std::vector<Survivor>& survivors) {
    free_.assign(proposal_.width, ~0u);
    columns_.clear();
    Product chance;
    for (std::size_t row = 0; row < proposal_.height; ++row) {
      const std::uint32_t* const tickets = proposal_.tickets + row * proposal_.width;
      const Word total = add_up(tickets);
      if (!total) return;
      const std::size_t column = holder(tickets, below(total));
      chance *= static_cast<double>(total) * proposal_.gains[row * proposal_.width + column];
      free_[column] = 0;
      columns_.push_back(static_cast<int>(column));
    }
    for (std::size_t column = 0; column < proposal_.width; ++column) {
      if (!free_[column]) continue;
      if (proposal_.leftovers[column] == 0) return;
      chance *= proposal_.leftovers[column];
    }
    const Word digits = words_() >> (64 - kDigits);
    const double drawn = static_cast<double>(digits), threshold = chance.scaled(kDigits);
    if (drawn <= threshold * (1 + proposal_.error))
      survivors.push_back({columns_, digits, drawn + 1 <= threshold * (1 - proposal_.error)});
  }

 private:
  Word add_up(const std::uint32_t* tickets) {
    Word total = 0;
    const std::uint32_t* free = free_.data();
    for (std::uint32_t& sum : sums_) {
      std::uint32_t chunk = 0;
      for (std::size_t k = 0; k < kChunk; ++k) chunk += tickets[k] & free[k];
      total += sum = chunk;
      tickets += kChunk, free += kChunk;
    }
    return total;
  }

  std::size_t holder(const std::uint32_t* tickets, Word ticket) const {
    std::size_t chunk = 0;
    for (; ticket >= sums_[chunk]; ++chunk) ticket -= sums_[chunk];
    for (std::size_t column = chunk * kChunk;; ++column) {
      const Word held = tickets[column] & free_[column];
      if (ticket < held) return column;
      ticket -= held;
    }
  }

  // Exactly uniform. Lemire, "Fast Random Integer Generation in an Interval".
  Word below(Word bound) {
    for (;;) {
      const Wide product = Wide{words_()} * bound;
      const Word low = static_cast<Word>(product);
      if (low >= bound || low >= -bound % bound) return static_cast<Word>(product >> 64);
    }
  }

  const Proposal& proposal_;
  std::mt19937_64 words_;
  std::vector<std::uint32_t> free_, sums_;  // A mask for each column, and a sum for each chunk.
  Choices columns_;
};

// Each batch has its own stream of random numbers, so the threads make no difference.
inline std::vector<Survivor> run(const Proposal& proposal, std::size_t trials, Word seed,
                                 Control& control) {
  const std::size_t size = 1 + (1 << 22) / (proposal.height * proposal.width);
  std::vector<std::vector<Survivor>> batches((trials + size - 1) / size);
  Team(control).for_each(batches.size(), [&](std::size_t batch, int) {
    Trials stream(proposal, {seed, seed >> 32, Word{batch}});
    for (std::size_t k = batch * size; k < std::min(trials, (batch + 1) * size); ++k) {
      control.poll();
      stream.run_one(batches[batch]);
    }
  });
  std::vector<Survivor> survivors;
  for (auto& batch : batches) std::ranges::move(batch, std::back_inserter(survivors));
  return survivors;
}

}  // namespace symcount::rejection
