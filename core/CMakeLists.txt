# One library a folder. A folder may use only those that it links here.

add_library(chirpscope_base STATIC base/number_text.cpp base/setting.cpp base/task.cpp)
target_link_libraries(chirpscope_base PUBLIC Threads::Threads PRIVATE FastFloat::fast_float)

add_library(chirpscope_dsp STATIC
    dsp/baseband.cpp dsp/density_frames.cpp dsp/fft.cpp dsp/grid.cpp dsp/kernels.cpp dsp/signal.cpp
    dsp/stft.cpp dsp/stft_settings.cpp dsp/window.cpp)
target_link_libraries(chirpscope_dsp PUBLIC chirpscope_base PRIVATE found::fftw found::highway)

# Highway includes this file in itself.
set_source_files_properties(dsp/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(chirpscope_base_qt STATIC base/qt/file_names.cpp base/qt/files.cpp
    base/qt/process_lock.cpp)
target_link_libraries(chirpscope_base_qt PUBLIC chirpscope_base Qt6::Core)

add_library(chirpscope_figure_style STATIC render/figure_style.cpp)
target_link_libraries(chirpscope_figure_style PUBLIC chirpscope_base_qt)

add_library(chirpscope_render STATIC
    render/bundled_font.cpp render/svg_page.cpp render/colour_map.cpp render/figure.cpp render/raster.cpp render/ticks.cpp)
target_link_libraries(chirpscope_render
    PUBLIC chirpscope_figure_style chirpscope_views Qt6::Gui)

add_library(chirpscope_demo STATIC demo/demo_files.cpp demo/demo_scene.cpp)
target_link_libraries(chirpscope_demo PUBLIC chirpscope_tables PRIVATE chirpscope_audio)

chirpscope_add_folders()
add_subdirectory(analysis/calls)
add_subdirectory(analysis/tracks)
