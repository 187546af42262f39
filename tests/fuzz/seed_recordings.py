"""Writes small WAV files with every kind of metadata, and compressed ones, for the fuzzer."""

import struct
import subprocess
import sys
import tempfile
from pathlib import Path


def chunk(name: bytes, body: bytes) -> bytes:
    return name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2)


def record(number: int, value: bytes) -> bytes:
    return struct.pack("<HI", number, len(value)) + value


def wide_chunk(name: bytes, body: bytes) -> bytes:
    guid = name + bytes.fromhex("f3acd3118cd100c04f8edb8a")
    return guid + struct.pack("<Q", len(body) + 24) + body


def seeds() -> dict[str, bytes]:
    samples = bytes(range(128))
    integers = struct.pack("<HHIIHH", 1, 1, 8000, 16000, 2, 16)
    floats = struct.pack("<HHIIHH", 3, 2, 8000, 64000, 8, 32)
    audio = chunk(b"fmt ", integers) + chunk(b"data", samples)
    guano = b"GUANO|Version: 1.0\nTE: 10\nSamplerate: 80000\nTimestamp: 2024-05-03 22:39:11.5+0100"
    comment = b"Recorded at 22:39:11 03/05/2024 (UTC-3:30) by AudioMoth 1 at low gain\0"
    bodies = {
        "guano": audio + chunk(b"guan", guano),
        "wamd": audio + chunk(b"wamd", record(5, b"2024-05-03 22:39:11") + record(15, b"\x08\0")),
        "comment": chunk(b"LIST", b"INFO" + chunk(b"ICMT", comment)) + audio,
        "bext": chunk(b"bext", bytes(320) + b"2024-05-0322:39:11") + audio,
        "markers": audio + chunk(b"cue ", struct.pack("<III12xI", 1, 1, 9, 9))
        + chunk(b"LIST", b"adtl" + chunk(b"labl", b"\1\0\0\0A") + chunk(b"ltxt", b"\1\0\0\0" * 2)),
        "harp": audio + chunk(b"harp", struct.pack("<B35xH18x", 1, 2) + b"".join(
            struct.pack("<6BHII16x", 24, 5, 3, 12, minute, 0, 0, 0, 64) for minute in (0, 10))),
        "d500x": chunk(b"fmt ", integers)
        + chunk(b"data", (bytes(0xB4) + b"240503 22:39:11\0D500X").ljust(0x3D4) + samples),
        "padded": chunk(b"fmt ", struct.pack("<HHIIHH", 1, 1, 8000, 32000, 4, 24))
        + chunk(b"data", b"\1\2\3\0" * 32),
        "unclosed": chunk(b"fmt ", floats) + chunk(b"data", b"") + samples,
    }
    files = {name: chunk(b"RIFF", b"WAVE" + body) for name, body in bodies.items()}
    sizes = chunk(b"ds64", struct.pack("<QQQI", 200, 128, 64, 0))
    files["rf64"] = chunk(b"RF64", b"WAVE" + sizes + audio)
    files["w64"] = wide_chunk(b"riff", b"wave" + bytes(12) + wide_chunk(b"fmt ", integers)
                              + wide_chunk(b"data", samples))
    files["greedy"] = b"RIFX\0\0\1\0WAVEbext\x52\1\0\0" + bytes(500)
    files["name"] = b"5100.240503223911_20240503T223911_250-0500T.WAV"
    return files


def encoded(flags: str) -> bytes:
    command = "ffmpeg -v error -nostdin -y -f lavfi -i sine=r=16000:d=0.4 " + flags
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(command.split(), cwd=folder, check=True)
        return Path(folder, flags.split()[-1]).read_bytes()


def compressed_seeds() -> dict[str, bytes]:
    files = {f"tone.{extension}": encoded(f"-page_duration 50000 a.{extension}")
             for extension in ("mp3", "mp2", "ogg", "opus", "aac", "wv", "mka", "tta")}
    files["tone.flac"] = encoded("-frame_size 256 -metadata_header_padding 0 a.flac")
    files["tone.ac3"] = encoded("-ar 48000 -b:a 32k a.ac3")
    files["tone.wma"] = encoded("-b:a 24k a.wma")
    files["tone.avi"] = encoded("-ar 8000 -c:a pcm_u8 a.avi")
    files["tone.m4a"] = encoded("-movflags faststart a.m4a")
    for name in ("tone.flac", "tone.ac3", "tone.aac", "tone.avi", "tone.m4a"):
        start = len(files[name]) * 3 // 4
        files["wiped_" + name] = files[name][:start] + bytes(300) + files[name][start + 300:]
    # One frame of 16 equal samples, since the program ffmpeg writes no such depth.
    files["12_bits.flac"] = (b"fLaC" + bytes.fromhex("80000022 00100010 000000000000")
                             + bytes.fromhex("01f400b000000010") + bytes(16)
                             + bytes.fromhex("fff86000000fc7003000d21e"))
    files["changing.aac"] = files["tone.aac"] + encoded("-ac 2 -ar 8000 a.aac")
    files["gaps.webm"] = encoded(r"-c:a libopus -b:a 8k -bsf:a noise=drop=eq(n\,9) a.webm")
    files["surround.opus"] = encoded("-ac 6 -b:a 48k a.opus")
    files["two_tracks.mov"] = encoded("-map 0 -map 0 -b:a 8k -disposition:1 default a.mov")
    return files


if __name__ == "__main__":
    for seed_name, content in (seeds() | compressed_seeds()).items():
        Path(sys.argv[1], seed_name).write_bytes(content)
