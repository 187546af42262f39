cmake_minimum_required(VERSION 3.25)
project(Chirpscope VERSION 0.1.0 DESCRIPTION "Spectrogram workbench for biologists" LANGUAGES C CXX)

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

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Svg Widgets PrintSupport)
find_package(QCustomPlotQt6 REQUIRED)
find_package(cubeb REQUIRED)
find_package(CLI11 REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(HIGHWAY REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(MPG123 REQUIRED IMPORTED_TARGET libmpg123)
pkg_check_modules(NLOPT REQUIRED IMPORTED_TARGET nlopt)
pkg_check_modules(OGG REQUIRED IMPORTED_TARGET ogg)
pkg_check_modules(FFMPEG REQUIRED libavformat>=59.27 libavcodec libavutil)
pkg_check_modules(SOXR REQUIRED IMPORTED_TARGET soxr)
pkg_check_modules(XLSXWRITER REQUIRED xlsxwriter)
pkg_check_modules(MINIZIP REQUIRED IMPORTED_TARGET minizip)

include_directories(${PROJECT_SOURCE_DIR})
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 warns falsely on `"text" + std::string` (GCC bug 105329).
    add_compile_options(-Wno-restrict)
endif()

# For targets that only wire things together: full optimisation doubles their build time and
# speeds nothing up. Under the sanitizers, even light optimisation does.
function(chirpscope_compile_lightly target)
    target_compile_options(${target} PRIVATE
        $<$<CXX_COMPILER_ID:GNU,Clang>:$<$<CONFIG:Release>:-O1>$<$<CONFIG:Sanitize>:-O0>>)
endfunction()

# Adds every folder here that has a CMakeLists.txt.
function(chirpscope_add_folders)
    file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list ${lists})
        cmake_path(GET list PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endfunction()

# The manual, which is both built into the window and installed.
file(GLOB_RECURSE CHIRPSCOPE_MANUAL CONFIGURE_DEPENDS docs/*.md docs/*.png)

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(packaging)

if(CHIRPSCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
