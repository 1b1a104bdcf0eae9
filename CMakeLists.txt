cmake_minimum_required(VERSION 3.18)
project(symcount LANGUAGES CXX)

option(SYMCOUNT_WERROR "Treat compiler warnings as errors" OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# Each folder of src/native that has a bindings.cpp becomes the module symcount._native.<folder>.
file(GLOB bindings CONFIGURE_DEPENDS src/native/*/bindings.cpp)
foreach(binding ${bindings})
  get_filename_component(folder ${binding} DIRECTORY)
  get_filename_component(kernel ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  nanobind_add_module(${kernel} NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN symcount ${sources})
  target_include_directories(${kernel} PRIVATE src/native)
  target_link_libraries(${kernel} PRIVATE Threads::Threads)
  target_compile_options(${kernel} PRIVATE -Wall -Wextra $<$<BOOL:${SYMCOUNT_WERROR}>:-Werror>)
  install(TARGETS ${kernel} LIBRARY DESTINATION symcount/_native)
endforeach()
