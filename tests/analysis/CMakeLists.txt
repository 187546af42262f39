chirpscope_test(energy chirpscope_analysis chirpscope_events)
target_sources(test_energy PRIVATE naive_energy.cpp)
target_compile_definitions(test_energy PRIVATE MANUAL_DIR="${PROJECT_SOURCE_DIR}/docs")
