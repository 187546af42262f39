"""Writes small WAV files with every kind of metadata into a folder, for the fuzzer to start."""

import struct
import sys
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
    comment = b"Recorded at 22:39:11 03/05/2024 (UTC-3:30) by AudioMoth\0"
    bodies = {
        "guano": audio + chunk(b"guan", guano),
        "wamd": audio + chunk(b"wamd", record(5, b"2024-05-03 22:39:11") + record(15, b"\x08\0")),
        "comment": chunk(b"LIST", b"INFO" + chunk(b"ICMT", comment)) + audio,
        "bext": chunk(b"bext", bytes(320) + b"2024-05-0322:39:11") + audio,
        "unclosed": chunk(b"fmt ", floats) + chunk(b"data", b"") + samples,
    }
    files = {name: chunk(b"RIFF", b"WAVE" + body) for name, body in bodies.items()}
    sizes = chunk(b"ds64", struct.pack("<QQQI", 200, 128, 64, 0))
    files["rf64"] = chunk(b"RF64", b"WAVE" + sizes + audio)
    files["w64"] = wide_chunk(b"riff", b"wave" + bytes(12) + wide_chunk(b"fmt ", integers)
                              + wide_chunk(b"data", samples))
    files["name"] = b"5100.240503223911_20240503T223911_250-0500T.WAV"
    return files


if __name__ == "__main__":
    for seed_name, content in seeds().items():
        Path(sys.argv[1], seed_name).write_bytes(content)
