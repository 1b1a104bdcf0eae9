// An exact cover as sparse bit sets, numbered so that neighbours share words.
//
// A literal is an item together with a colour, or with none. An option is a set of literals.
#pragma once

#include "memo_search/sets.hpp"

namespace symcount::memo_search {

struct Problem {
  int primary, items;
  std::vector<std::vector<int>> options;
  std::vector<Integer> weights;
  std::vector<std::tuple<int, int, int>> colours;  // Option, item, colour.
};

struct Matrix {
  explicit Matrix(const Problem& problem);

  struct Literal {
    std::vector<Block> holders;  // The options that have it.
    int first, last;             // The literals of its item are those from `first` to `last`.
    bool coloured;
    int cuts_off;  // Items that only its item joins to the largest part of the rest.
  };
  struct Option {
    std::vector<Block> literals;
    Integer weight;
    std::vector<int> origins;  // The problem's options that have just these literals.
  };

  std::vector<Literal> literals;
  std::vector<Option> options;
  std::vector<Word> primary;     // A bit set of literals.
  std::vector<Word> colourable;  // The literals of items that have a colour somewhere.
  bool thin;                     // Long, and only a few literals wide on average.
};

}  // namespace symcount::memo_search
