add_library(chirpscope_audio STATIC
    decoded_copy.cpp guano.cpp recording.cpp sound_file.cpp
    wav_writer.cpp)
target_link_libraries(chirpscope_audio
    PUBLIC chirpscope_dsp chirpscope_files PRIVATE PkgConfig::SNDFILE PkgConfig::MPG123)
