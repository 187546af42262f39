add_compile_definitions(CHIRPSCOPE_VERSION="${PROJECT_VERSION}")

add_executable(chirpscope-cli
    cli/arguments.cpp cli/console.cpp cli/demo_command.cpp cli/info_command.cpp cli/main.cpp
    cli/spectrogram_command.cpp cli/table_commands.cpp)
target_link_libraries(chirpscope-cli
    PRIVATE chirpscope_demo chirpscope_render chirpscope_reports CLI11::CLI11)

add_executable(chirpscope gui/main.cpp)
target_link_libraries(chirpscope PRIVATE chirpscope_ui CLI11::CLI11)
