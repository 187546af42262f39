add_library(chirpscope_audio STATIC
    audio_file.cpp clock_time.cpp container.cpp decoded_copy.cpp decoder.cpp metadata_fields.cpp
    recorder_clock.cpp recording.cpp recording_info.cpp recording_list.cpp sound_file.cpp
    spliced_file.cpp wav_writer.cpp wave_chunks.cpp wave_repair.cpp)
set_target_properties(chirpscope_audio PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(chirpscope_audio
    PUBLIC chirpscope_dsp chirpscope_base_qt PRIVATE PkgConfig::SNDFILE PkgConfig::MPG123)
