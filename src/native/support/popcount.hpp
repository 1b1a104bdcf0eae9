// Marks a function that counts bits, so that it uses the processor's instruction where there is
// one.
#pragma once

#include <bit>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define SYMCOUNT_POPCOUNT [[gnu::target_clones("popcnt", "default")]]
#else
#define SYMCOUNT_POPCOUNT
#endif
