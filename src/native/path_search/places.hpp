// Finds the members of a family by their sets.
#pragma once

#include "path_search/family.hpp"
#include "support/hash.hpp"

namespace symcount::path_search {

template <std::size_t kWords>
class Places {
  using Members = std::span<const Member<kWords>>;

 public:
  explicit Places(Control& control) : index_(control) {}

  // For a family that starts empty, and gets at most so many members.
  void reset(std::size_t most) { index_.reset(most); }

  // Merges a member into the family, and returns its place.
  std::size_t add(Family<kWords>& family, const Member<kWords>& member) {
    HashIndex::Entry& found = entry(family, member.set);
    if (found) {
      family[found - 1].weight += member.weight;
    } else {
      family.push_back(member);
      found = static_cast<HashIndex::Entry>(family.size());
    }
    return found - 1;
  }

  // For a family that is merged already.
  void index(Members family) {
    reset(family.size());
    HashIndex::Entry place = 0;
    for (const auto& member : family) entry(family, member.set) = ++place;
  }

  // The family must have the set.
  std::size_t of(Members family, const VertexSet<kWords>& set) { return entry(family, set) - 1; }

 private:
  HashIndex::Entry& entry(Members family, const VertexSet<kWords>& set) {
    std::array<Word, kWords> words;
    for (std::size_t i = 0; i < kWords; ++i) words[i] = set[i];
    return index_.find(hash_of(std::span<const Word>(words)),
                       [&](HashIndex::Entry place) { return family[place - 1].set == set; });
  }

  HashIndex index_;
};

}  // namespace symcount::path_search
