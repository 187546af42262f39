# A library may use only those that it links here. packaging/layers.cmake checks the folders within.

chirpscope_library(dsp base dsp)
target_link_libraries(chirpscope_dsp
    PUBLIC Threads::Threads PRIVATE FastFloat::fast_float found::fftw found::highway)

chirpscope_library(analysis analysis analysis/compare analysis/detect analysis/peaks
    analysis/removal)
target_link_libraries(chirpscope_analysis PUBLIC chirpscope_dsp)

chirpscope_library(learn analysis/learn)
target_link_libraries(chirpscope_learn
    PUBLIC chirpscope_analysis PRIVATE Eigen3::Eigen found::nlopt)

chirpscope_library(tracks analysis/calls analysis/tracks)
target_link_libraries(chirpscope_tracks PUBLIC chirpscope_dsp PRIVATE chirpscope_analysis)

chirpscope_library(elements analysis/elements)
target_link_libraries(chirpscope_elements PUBLIC chirpscope_dsp)

chirpscope_library(playback playback)
target_link_libraries(chirpscope_playback PUBLIC chirpscope_dsp PRIVATE found::soxr)

# Apart from the other methods, so that what only draws pictures need not link them.
chirpscope_library(pictures views views/standard EXCEPT views/registry.cpp)
target_link_libraries(chirpscope_pictures PUBLIC chirpscope_dsp)

chirpscope_library(views views/registry.cpp views/gabor views/reassigned views/superres)
target_link_libraries(chirpscope_views
    PUBLIC chirpscope_pictures PRIVATE found::highway found::nlopt)

# A figure's style needs no painting, so the command line can have it without Qt's GUI.
chirpscope_library(base_qt base/qt render/figure_style.cpp)
target_link_libraries(chirpscope_base_qt PUBLIC chirpscope_dsp Qt6::Core)

chirpscope_library(render render EXCEPT render/figure_style.cpp)
target_link_libraries(chirpscope_render PUBLIC chirpscope_base_qt chirpscope_pictures Qt6::Gui)

chirpscope_library(audio audio)
target_link_libraries(chirpscope_audio
    PUBLIC chirpscope_base_qt PRIVATE found::sndfile found::mpg123 found::ogg)
# Only its headers: audio/ffmpeg_library.h says why.
target_include_directories(chirpscope_audio SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})

chirpscope_library(tables document tables)
target_link_libraries(chirpscope_tables
    PUBLIC chirpscope_audio PRIVATE chirpscope_tracks found::minizip found::xlsxwriter)

chirpscope_library(reports batch demo operations reports reports/survey)
target_link_libraries(chirpscope_reports
    PUBLIC chirpscope_elements chirpscope_learn chirpscope_tables chirpscope_tracks chirpscope_views)

foreach(name tables reports)
    target_compile_definitions(chirpscope_${name} PRIVATE CHIRPSCOPE_VERSION="${PROJECT_VERSION}")
endforeach()
# These have few loops for vectors, and -O3 would lengthen their build by a quarter.
foreach(name base_qt audio tables reports)
    chirpscope_optimise(chirpscope_${name} 2)
endforeach()
