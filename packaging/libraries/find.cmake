# Finds the libraries, in CMAKE_PREFIX_PATH and the system's folders.

find_package(Threads REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Gui Widgets PrintSupport)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(FastFloat REQUIRED)
find_package(ZLIB REQUIRED)
find_program(RSVG_CONVERT rsvg-convert REQUIRED DOC "Draws the icons")

# chirpscope_find(<name> <header> <library's names>... [IN <subfolder of the header>...]) makes the
# target found::<name>, for the libraries that install no CMake package on some systems.
function(chirpscope_find name header)
    cmake_parse_arguments(PARSE_ARGV 2 arg "" "" IN)
    find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${arg_IN} REQUIRED)
    find_library(${name}_LIBRARY NAMES ${arg_UNPARSED_ARGUMENTS} REQUIRED)
    add_library(found::${name} UNKNOWN IMPORTED)
    set_target_properties(found::${name} PROPERTIES
        IMPORTED_LOCATION ${${name}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

chirpscope_find(fftw fftw3.h fftw3)
chirpscope_find(fftwf fftw3.h fftw3f)
chirpscope_find(highway hwy/highway.h hwy)
chirpscope_find(minizip unzip.h minizip IN minizip)
chirpscope_find(mpg123 mpg123.h mpg123)
chirpscope_find(nlopt nlopt.h nlopt nlopt_cxx)
chirpscope_find(ogg ogg/ogg.h ogg)
chirpscope_find(qcustomplot qcustomplot.h QCustomPlotQt6 qcustomplot-qt6 qcustomplot2 qcustomplot)
chirpscope_find(sndfile sndfile.h sndfile)
chirpscope_find(soxr soxr.h soxr)
chirpscope_find(xlsxwriter xlsxwriter.h xlsxwriter)
target_link_libraries(found::fftw INTERFACE found::fftwf)
# SSE4 adds nothing to SSSE3 that our loops use. They keep arrays of vectors, which the instruction
# sets without a fixed vector size cannot have.
target_compile_definitions(found::highway INTERFACE
    "HWY_DISABLED_TARGETS=(HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_link_libraries(found::minizip INTERFACE ZLIB::ZLIB)
target_link_libraries(found::qcustomplot INTERFACE Qt6::Widgets Qt6::PrintSupport)
target_link_libraries(found::xlsxwriter INTERFACE found::minizip)

# Only its headers: core/audio/ffmpeg_library.h says why.
find_path(FFMPEG_INCLUDE_DIRS libavformat/avformat.h PATH_SUFFIXES ffmpeg REQUIRED)

if(WIN32)
    target_link_libraries(found::mpg123 INTERFACE shlwapi)
else()
    find_package(cubeb REQUIRED)
endif()
