// Memory for tables. Large blocks are kept for the next table, as fresh pages cost more than a
// join.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <list>
#include <memory>

#include "support/control.hpp"

namespace symcount::tensor_tree {

class Blocks {
  struct Block {
    Block(std::size_t bytes, Control& control) : bytes(bytes), control(control) {
      control.charge(bytes);
      data = std::aligned_alloc(bytes >= kHugePage ? kHugePage : 64, bytes);
      if (!data) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
      if (bytes >= kHugePage) madvise(data, bytes, MADV_HUGEPAGE);
#endif
    }
    Block(const Block&) = delete;
    ~Block() {
      std::free(data);
      control.release(bytes);
    }

    std::size_t bytes;
    Control& control;
    void* data;
  };

 public:
  using Handle = std::shared_ptr<Block>;

  explicit Blocks(Control& control) : control_(control) {}

  // Free again once the handle is gone. The bytes are not cleared.
  Handle take(std::size_t bytes) {
    if (bytes < kHugePage) return std::make_shared<Block>((bytes / 64 + 1) * 64, control_);
    const auto idle = [](const Handle& block) { return block.use_count() == 1; };
    for (const Handle& block : kept_)
      if (idle(block) && block->bytes >= bytes) return block;
    std::erase_if(kept_, idle);
    const Handle block = std::make_shared<Block>((bytes / kHugePage + 1) * kHugePage, control_);
    kept_.insert(std::ranges::upper_bound(kept_, block->bytes, {}, &Block::bytes), block);
    return block;
  }

 private:
  static constexpr std::size_t kHugePage = std::size_t{1} << 21;

  Control& control_;
  std::vector<Handle> kept_;  // The smallest first.
};

}  // namespace symcount::tensor_tree
