add_library(chirpscope_test_manual STATIC manual_text.cpp)
target_link_libraries(chirpscope_test_manual PUBLIC chirpscope_test_files)
target_compile_definitions(chirpscope_test_manual
    PRIVATE MANUAL_DIR="${drive}${PROJECT_SOURCE_DIR}/docs")

chirpscope_test(manual chirpscope_test_driver)

chirpscope_test(commands chirpscope_test_manual)
add_dependencies(test_commands chirpscope chirpscope-cli)

# The target `pictures` follows the manual's pages in the window, and rewrites their pictures and
# tables. It needs pngquant and ../shared/data. The tutorial needs neither, so it is also a test.
add_executable(make_pictures
    pictures/controls.cpp pictures/make_pictures.cpp pictures/sources.cpp pictures/walkthrough.cpp)
target_link_libraries(make_pictures PRIVATE chirpscope_test_driver chirpscope_test_manual)
target_compile_definitions(make_pictures
    PRIVATE STEPS_DIR="${drive}${CMAKE_CURRENT_SOURCE_DIR}/pictures")
set_target_properties(make_pictures PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
chirpscope_optimise(make_pictures 0)
add_dependencies(make_pictures chirpscope-cli)
add_custom_target(pictures COMMAND make_pictures USES_TERMINAL)
add_test(NAME tutorial COMMAND make_pictures --check tutorial)

# The test fails when a generated page is stale, and the target `reference-pages` rewrites it.
chirpscope_test(reference chirpscope_test_driver chirpscope_test_manual)
target_sources(test_reference PRIVATE program_help.cpp reference.cpp)
add_dependencies(test_reference chirpscope chirpscope-cli)
add_custom_target(reference-pages USES_TERMINAL
    COMMAND ${CMAKE_COMMAND} -E env CHIRPSCOPE_REWRITE=1 QT_QPA_PLATFORM=offscreen
        $<TARGET_FILE:test_reference>)
