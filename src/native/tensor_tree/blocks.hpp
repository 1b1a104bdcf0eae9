// Memory for tables. Large blocks are kept for the next table, as fresh pages cost more than a
// join.
#pragma once

#include <algorithm>
#include <memory>

#include "support/memory.hpp"

namespace symcount::tensor_tree {

class Blocks {
 public:
  using Handle = std::shared_ptr<Slab>;

  explicit Blocks(Control& control) : control_(control) {}

  // Free again once the handle is gone. The bytes are not cleared.
  Handle take(std::size_t bytes) {
    if (bytes < kHugePage)
      return std::make_shared<Slab>((bytes / kCacheLine + 1) * kCacheLine, control_);
    const auto idle = [](const Handle& block) { return block.use_count() == 1; };
    for (const Handle& block : kept_)
      if (idle(block) && block->bytes >= bytes) return block;
    std::erase_if(kept_, idle);
    const Handle block = std::make_shared<Slab>((bytes / kHugePage + 1) * kHugePage, control_);
    kept_.insert(std::ranges::upper_bound(kept_, block->bytes, {}, &Slab::bytes), block);
    return block;
  }

 private:
  Control& control_;
  std::vector<Handle> kept_;  // The smallest first.
};

}  // namespace symcount::tensor_tree
