#include "layered/merge.hpp"

namespace symcount::layered {

template Census merge_bucket<0, false>(Chunks&, const Target&, Places&, Stock&, Meter&);
template Census merge_bucket<1, false>(Chunks&, const Target&, Places&, Stock&, Meter&);
template Census merge_bucket<2, false>(Chunks&, const Target&, Places&, Stock&, Meter&);

}  // namespace symcount::layered
