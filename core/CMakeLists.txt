# One library a folder. A folder may use only those that it links here.

add_library(chirpscope_base STATIC base/number_text.cpp base/setting.cpp base/task.cpp)
target_link_libraries(chirpscope_base PUBLIC Threads::Threads)

add_library(chirpscope_dsp STATIC
    dsp/baseband.cpp dsp/fft.cpp dsp/grid.cpp dsp/kernels.cpp dsp/signal.cpp dsp/stft.cpp
    dsp/stft_settings.cpp dsp/window.cpp)
target_link_libraries(chirpscope_dsp PUBLIC chirpscope_base PRIVATE PkgConfig::FFTW PkgConfig::HIGHWAY)

add_library(chirpscope_files STATIC files/files.cpp)
target_link_libraries(chirpscope_files PUBLIC chirpscope_base Qt6::Core)

add_library(chirpscope_audio STATIC
    audio/decoded_copy.cpp audio/guano.cpp audio/recording.cpp audio/sound_file.cpp)
target_link_libraries(chirpscope_audio
    PUBLIC chirpscope_dsp chirpscope_files PRIVATE PkgConfig::SNDFILE PkgConfig::MPG123)

add_subdirectory(views)
