#include "layered/merge.hpp"

namespace symcount::layered {

template LayerSize merge_bucket<0, false>(Chunks&, const Target&, Places&, ChunkCache&, Meter&);
template LayerSize merge_bucket<1, false>(Chunks&, const Target&, Places&, ChunkCache&, Meter&);
template LayerSize merge_bucket<2, false>(Chunks&, const Target&, Places&, ChunkCache&, Meter&);

}  // namespace symcount::layered
