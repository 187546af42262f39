target_link_libraries(chirpscope_ui
    PUBLIC chirpscope_playback PRIVATE $<IF:$<PLATFORM_ID:Windows>,winmm,cubeb::cubeb>)
