add_library(chirpscope_detect STATIC
    detect.cpp detect_settings.cpp energy_detector.cpp fit_box.cpp noise_floor.cpp
    ridge_calls.cpp ridge_linker.cpp
    scan.cpp sound_cutter.cpp template_detector.cpp tonal_detector.cpp)
target_link_libraries(chirpscope_detect PUBLIC chirpscope_analysis chirpscope_peaks)
