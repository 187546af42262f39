target_link_libraries(chirpscope_ui PUBLIC chirpscope_playback PRIVATE cubeb::cubeb)
