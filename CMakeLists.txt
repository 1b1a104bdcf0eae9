cmake_minimum_required(VERSION 3.18)
project(symcount LANGUAGES CXX)

option(SYMCOUNT_WERROR "Treat compiler warnings as errors" OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# nanobind picks its library by the ABI.
if(TARGET Python::SABIModule)
  set(nanobind nanobind-static-abi3)
else()
  set(nanobind nanobind-static)
endif()

# What the kernels share is compiled once. They reuse its precompiled header, so they need its flags.
file(GLOB sources CONFIGURE_DEPENDS
  src/native/support/*.cpp src/native/layered/*.cpp src/native/circuit/*.cpp)
add_library(support STATIC ${sources})
target_include_directories(support PUBLIC src/native)
target_link_libraries(support PUBLIC ${nanobind} Threads::Threads)
target_compile_definitions(support PUBLIC NB_DOMAIN=symcount)
target_compile_options(support PUBLIC
  -fno-stack-protector -Wall -Wextra $<$<BOOL:${SYMCOUNT_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # At -O3, GCC spends much time on its garbage, and on copies of code that gain no speed here.
  target_compile_options(support PUBLIC
    --param=ggc-min-heapsize=524288 --param=vect-epilogues-nomask=0
    --param=max-inline-recursive-depth-auto=0 --param=max-inline-insns-auto=15
    --param=max-inline-insns-single=70 --param=early-inlining-insns=6
    -fno-ipa-cp-clone -fno-split-paths -fno-split-loops -fno-version-loops-for-strides
    -fno-schedule-insns2)
endif()
target_precompile_headers(support PRIVATE src/native/support/precompiled.hpp)

# Each folder of src/native that has a bindings.cpp becomes the module symcount._native.<folder>.
file(GLOB bindings CONFIGURE_DEPENDS src/native/*/bindings.cpp)
foreach(binding ${bindings})
  get_filename_component(folder ${binding} DIRECTORY)
  get_filename_component(kernel ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  nanobind_add_module(${kernel} STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
  set_target_properties(${kernel} PROPERTIES DEFINE_SYMBOL "")
  target_link_libraries(${kernel} PRIVATE support)
  target_precompile_headers(${kernel} REUSE_FROM support)
  install(TARGETS ${kernel} LIBRARY DESTINATION symcount/_native)
endforeach()

# nanobind's library is no inner loop. As one unit, it parses its headers once.
set_target_properties(${nanobind} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(${nanobind} PRIVATE -Os)
