file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_reports STATIC ${sources})
target_link_libraries(chirpscope_reports
    PUBLIC chirpscope_analysis chirpscope_detect chirpscope_tables chirpscope_calls chirpscope_views)
target_link_libraries(chirpscope_reports PUBLIC chirpscope_compare chirpscope_learn)
target_compile_definitions(chirpscope_reports PRIVATE CHIRPSCOPE_VERSION="${PROJECT_VERSION}")
add_subdirectory(survey)
