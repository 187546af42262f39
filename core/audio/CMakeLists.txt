add_library(chirpscope_audio STATIC
    audio_file.cpp clock_time.cpp decoded_copy.cpp guano.cpp recording.cpp recording_info.cpp
    recording_list.cpp sound_file.cpp wav_writer.cpp)
target_link_libraries(chirpscope_audio
    PUBLIC chirpscope_dsp chirpscope_files PRIVATE PkgConfig::SNDFILE PkgConfig::MPG123)
