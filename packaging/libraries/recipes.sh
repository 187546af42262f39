# shellcheck shell=bash disable=SC2154
# Builds libraries from Debian's source packages. A system's script sets `prefix` and the arrays
# `cmake_options`, `configure_options` and `ffmpeg_options`, sources this file, and calls
# `build_libraries`. It may add a function build_PACKAGE for a package that only it needs.
# A Mac has Bash 3, which takes an empty array for an unset one, so none of the arrays may be empty.

recipes="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"
sources="${XDG_CACHE_HOME:-$HOME/.cache}/chirpscope/sources"
cores="$(getconf _NPROCESSORS_ONLN)"
export MAKEFLAGS="-j$cores"

with_cmake() {
    cmake -S . -B built -G Ninja "${cmake_options[@]}" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=OFF \
        -DBUILD_TESTING=OFF "$@"
    cmake --build built --parallel "$cores"
    cmake --install built
}

with_configure() {
    ./configure --prefix="$prefix" --disable-shared --enable-static "${configure_options[@]}" "$@"
    make install
}

build_qcustomplot() {
    cp "$recipes/qcustomplot.cmake" CMakeLists.txt
    with_cmake
}

# CMake 4 refuses a project that asks for a very old CMake, or that names a version as a component.
build_libxlsxwriter() {
    sed -i.before 's/REQUIRED "1.0"/REQUIRED/' CMakeLists.txt
    with_cmake -DUSE_SYSTEM_MINIZIP=ON -DUSE_STANDARD_TMPFILE=OFF -DCMAKE_POLICY_VERSION_MINIMUM=3.5
}

build_speexdsp() { with_configure --with-pic --disable-examples; }

# A shared library, which holds speexdsp. It loads the computer's own PulseAudio or ALSA.
build_cubeb() {
    with_cmake -DBUILD_SHARED_LIBS=ON -DLAZY_LOAD_LIBS=ON -DBUILD_{TESTS,TOOLS}=OFF \
        -DUSE_SANITIZERS=OFF -DCMAKE_DISABLE_FIND_PACKAGE_Doxygen=ON
}

# Every container, and of the decoders those for sound, which stand together in FFmpeg's list.
# Nothing in this build is under the GPL. A full one has parts that GPL 3 cannot be combined with.
build_ffmpeg() {
    local decoders
    decoders="$(sed -n '/audio codecs/,/subtitles/s/.* ff_\(.*\)_decoder;/\1/p' \
        libavcodec/allcodecs.c | paste -sd, -)"
    ./configure --prefix="$prefix" "${ffmpeg_options[@]}" --enable-shared --disable-static \
        --disable-{everything,autodetect,network,programs,doc,debug,x86asm} \
        --disable-{avdevice,avfilter,swscale,postproc} --enable-demuxers \
        --enable-parser=aac,aac_latm,ac3,amr,dca,flac,mlp,mpegaudio,opus,vorbis \
        --enable-decoder="$decoders"
    make install
}

# Unpacks a source package into the current folder, and applies Debian's patches.
unpack() {
    local patch
    tar -xf "$sources/$1"/*.orig.tar.* --strip-components=1
    tar -xf "$sources/$1"/*.debian.tar.*
    if [[ -f debian/patches/series ]]; then
        sed 's/#.*//' debian/patches/series | while read -r patch _; do
            [[ -z "$patch" ]] || patch -s -p1 <"debian/patches/$patch"
        done
    fi
}

# Builds the packages in their order. A package's notice in $prefix/licences is written last, and
# so marks it as built.
build_libraries() {
    local package version work="$prefix/work" missing=()
    for package in "$@"; do
        [[ -f "$prefix/licences/$package.txt" ]] || missing+=("$package")
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    "$recipes/fetch" "$sources" "${missing[@]}"
    for package in "${missing[@]}"; do
        echo "Building $package; its log is $work/$package.log" >&2
        rm -rf "${work:?}/$package"
        mkdir -p "$work/$package" "$prefix/licences" "$prefix/lib"
        (
            cd "$work/$package" || exit
            unpack "$package"
            "build_$package"
            version="$(sed -n '1s/^[^(]*(\([^)]*\)).*/\1/p' debian/changelog)"
            printf "Built from Debian's source package %s %s.\n\n" "$package" "$version" |
                cat - debian/copyright >"$prefix/licences/$package.txt"
        ) >"$work/$package.log" 2>&1
        rm -rf "${work:?}/$package"
    done
}
