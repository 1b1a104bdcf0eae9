// One inner loop, compiled for several instruction sets and chosen at run time.
//
// A kernel is a class whose `sum(first, last)` is marked `always_inline` and made of loops of fixed
// length, which the compiler vectorises anew for each path.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

// GCC would fuse the passes of an outer loop, and then leave the inner loop scalar.
#ifdef __clang__
#define SYMCOUNT_KEEP_LOOPS
#else
#define SYMCOUNT_KEEP_LOOPS [[gnu::optimize("no-loop-unroll-and-jam")]]
#endif

namespace symcount {

// The paths that this processor can run, fastest first.
inline std::vector<std::string> vector_paths() {
  std::vector<std::string> paths;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
      paths.push_back("avx512");
    paths.push_back("avx2");
  }
#endif
  paths.push_back("portable");
  return paths;
}

template <class Kernel>
using RangeSum = typename Kernel::Sum (*)(const Kernel&, std::uint64_t first, std::uint64_t last);

template <class Kernel>
SYMCOUNT_KEEP_LOOPS typename Kernel::Sum sum_portable(const Kernel& kernel, std::uint64_t first,
                                                      std::uint64_t last) {
  return kernel.sum(first, last);
}

#ifdef __x86_64__
template <class Kernel>
SYMCOUNT_KEEP_LOOPS [[gnu::target("avx2,fma,bmi,bmi2")]]
typename Kernel::Sum sum_avx2(const Kernel& kernel, std::uint64_t first, std::uint64_t last) {
  return kernel.sum(first, last);
}

template <class Kernel>
SYMCOUNT_KEEP_LOOPS [[gnu::target("avx512f,avx512dq,avx512bw,avx512vl,fma,bmi,bmi2")]]
typename Kernel::Sum sum_avx512(const Kernel& kernel, std::uint64_t first, std::uint64_t last) {
  return kernel.sum(first, last);
}
#endif

template <class Kernel>
RangeSum<Kernel> compiled_for(const std::string& path) {
  for (const std::string& offered : vector_paths()) {
    if (offered != path) continue;
#ifdef __x86_64__
    if (path == "avx512") return sum_avx512<Kernel>;
    if (path == "avx2") return sum_avx2<Kernel>;
#endif
    return sum_portable<Kernel>;
  }
  throw std::invalid_argument("this processor has no vector path named " + path);
}

}  // namespace symcount
