cmake_minimum_required(VERSION 3.18...3.31)
project(intrel LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
option(INTREL_WERROR "Treat compiler warnings as errors" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

function(intrel_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/native)
  target_compile_options(${target} PRIVATE -O3 -fno-math-errno -Wall -Wextra -Wshadow)
  if(INTREL_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# An extension module, installed into the package folder `destination`.
function(intrel_add_module name destination)
  nanobind_add_module(${name} NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${ARGN})
  intrel_configure(${name})
  target_link_libraries(${name} PRIVATE Threads::Threads)
  install(TARGETS ${name} LIBRARY DESTINATION intrel/${destination})
endfunction()

# Compiles the sources once for each instruction set, with INTREL_ISA naming it, into `module`.
# Such sources must not instantiate templates or inline functions that other files share (the
# standard library's above all): the linker could keep the AVX-512 copy for every caller.
function(intrel_add_kernels module)
  set(instruction_sets portable)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND instruction_sets avx2 avx512)
  endif()
  set(avx2_flags -mavx2 -mfma -mbmi2)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512)
  foreach(isa IN LISTS instruction_sets)
    add_library(${module}_${isa} OBJECT ${ARGN})
    intrel_configure(${module}_${isa})
    target_compile_definitions(${module}_${isa} PRIVATE INTREL_ISA=${isa})
    target_compile_options(${module}_${isa} PRIVATE ${${isa}_flags})
    target_sources(${module} PRIVATE $<TARGET_OBJECTS:${module}_${isa}>)
  endforeach()
endfunction()

file(GLOB modules CONFIGURE_DEPENDS native/*/CMakeLists.txt)
foreach(module IN LISTS modules)
  get_filename_component(folder ${module} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
