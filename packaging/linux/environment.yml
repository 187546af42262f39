# What `packaging/linux/conda` builds with. No version is named, so each is the newest there is. The
# exception is the C library, which is the oldest that the archive is to run on.
channels:
  - conda-forge
dependencies:
  - sysroot_linux-64=2.28
  # Tools
  - bubblewrap
  - cmake
  - gxx_linux-64
  - jq
  - librsvg
  - make
  - ninja
  - patchelf
  - pkg-config
  # Libraries
  - alsa-lib
  - cli11
  - eigen
  - fast_float
  - ffmpeg
  - fftw
  - libhwy
  - libogg
  - libsndfile
  - minizip
  - mpg123
  - nlopt
  - pulseaudio-client
  - qt6-main
  - rapidcheck
  - soxr
  - zlib
