cmake_minimum_required(VERSION 3.25)
project(Chirpscope VERSION 0.3.0 DESCRIPTION "Spectrogram workbench for biologists" LANGUAGES C CXX)

option(CHIRPSCOPE_TESTS "Build the tests and the benchmarks" OFF)
option(CHIRPSCOPE_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${CHIRPSCOPE_WERROR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(packaging/libraries/find.cmake)

include_directories(${PROJECT_SOURCE_DIR})
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wshadow;-fno-math-errno>")
endif()
if(MSVC)
    add_compile_options(/utf-8 /bigobj)
elseif(MINGW)
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-mbig-obj>)
endif()
if(WIN32)
    add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN _FILE_OFFSET_BITS=64)
    enable_language(RC)
    configure_file(packaging/windows/program.rc.in program.rc @ONLY)
    add_library(chirpscope_manifest OBJECT ${PROJECT_BINARY_DIR}/program.rc)
    link_libraries($<TARGET_OBJECTS:chirpscope_manifest>)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 warns falsely on `"text" + std::string` (GCC bug 105329).
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-restrict>)
endif()

include(packaging/targets.cmake)

# The manual, which is both built into the window and installed.
file(GLOB_RECURSE CHIRPSCOPE_MANUAL CONFIGURE_DEPENDS docs/*.md docs/*.png)

# The command line's module lies at one place relative to the programs, wherever they are.
set(CHIRPSCOPE_MODULES lib/chirpscope/modules)

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(packaging)

if(CHIRPSCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
