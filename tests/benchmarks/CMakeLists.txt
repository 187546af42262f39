# The benchmarks read their times and memory from Linux.
if(NOT LINUX)
    return()
endif()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

add_executable(window_probe window_probe.cpp)
target_link_libraries(window_probe
    PRIVATE chirpscope_ui Qt6::PrintSupport found::qcustomplot)

add_executable(split_probe split_probe.cpp)
target_link_libraries(split_probe PRIVATE chirpscope_ui)

foreach(name learning_probe weights_probe)
    add_executable(${name} ${name}.cpp)
    target_link_libraries(${name} PRIVATE chirpscope_audio chirpscope_learn)
endforeach()

add_executable(limits_probe limits_probe.cpp)
target_link_libraries(limits_probe PRIVATE chirpscope_dsp found::sndfile)

add_executable(superres_probe superres_probe.cpp)
target_link_libraries(superres_probe PRIVATE chirpscope_audio chirpscope_views)

add_executable(removal_probe removal_probe.cpp)
target_link_libraries(removal_probe PRIVATE chirpscope_audio chirpscope_analysis)

add_executable(verdict_probe verdict_probe.cpp)
target_link_libraries(verdict_probe PRIVATE chirpscope_ui)
