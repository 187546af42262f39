add_library(chirpscope_detect STATIC
    detect.cpp detect_settings.cpp energy_detector.cpp fit_box.cpp noise_floor.cpp ridges.cpp
    scan.cpp template_detector.cpp tonal_detector.cpp)
target_link_libraries(chirpscope_detect PUBLIC chirpscope_analysis chirpscope_peaks)
