#include "layered/scatter.hpp"

namespace symcount::layered {

void Outbox::extend(std::size_t bucket, std::size_t capacity, ChunkCache& cache,
                    const Control& control) {
  control.poll();
  Word* const chunk = cache.take();
  rooms_[bucket] = filled_[bucket].emplace_back(Chunk{chunk, chunk + capacity});
  taken_ += capacity;
}

}  // namespace symcount::layered
