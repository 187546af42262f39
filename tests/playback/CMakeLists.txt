chirpscope_test(renderer chirpscope_playback)
chirpscope_test(listening chirpscope_test_driver)

# It stands in for cubeb, so it takes only cubeb's header. Windows plays without cubeb.
if(NOT WIN32)
    chirpscope_test(speaker chirpscope_playback)
    target_sources(test_speaker PRIVATE ${PROJECT_SOURCE_DIR}/ui/features/playback/speaker.cpp
        ${PROJECT_SOURCE_DIR}/ui/features/playback/speaker_feed.cpp)
    target_include_directories(test_speaker SYSTEM PRIVATE
        $<TARGET_PROPERTY:cubeb::cubeb,INTERFACE_INCLUDE_DIRECTORIES>)
endif()
