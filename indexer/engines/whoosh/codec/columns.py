"""Columns, ``.<name>.col``: one value for each document.

A numeric column is its values, big-endian. A column of bytes is

    values  lengths  offsets  the type codes of lengths and offsets  "X"

and the stored fields are such a column of pickled dicts, each a zlib stream by itself.
"""

from __future__ import annotations

import pickle
import struct
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from mmap import mmap

import numpy as np

from indexer.engines.whoosh.codec.layout import Ints, unpickle

try:  # ISA-L writes and reads the same streams several times as fast, and a little larger
    from isal import isal_zlib as _zlib
except ImportError:
    import zlib as _zlib  # type: ignore[no-redef]

STORED = "_stored"

_BYTES_TRAILER = b"IIX"
_VALUES_AT_ONCE = 4096  # all of them joined would double a segment's memory
_LEVEL = 1  # higher ones gain 3% at twice the time
# A short value would shrink by a quarter, for a tenth of a build's time. It goes into a zlib stream
# of one raw block instead: the header, its size, the size's complement, the bytes, a checksum.
_WORTH_COMPRESSING = 512
_RAW, _RAW_BLOCK, _CHECKSUM = b"\x78\x01\x01", struct.Struct("<3sHH"), struct.Struct(">I")


def suffix(column: str) -> str:
    return f".{column}.col"


def lengths_column(field: str) -> str:
    return f"_{field}_len"


def length_codes(lengths: Ints) -> Ints:
    """Field lengths in the one-byte code that Whoosh's BM25 scoring reads."""
    return np.searchsorted(_length_steps(), lengths).astype(np.uint8)


@cache
def _length_steps() -> Ints:
    from whoosh.util.numeric import byte_to_length

    return np.array([byte_to_length(code) for code in range(255)])


def encode_stored(fields: dict[str, str]) -> bytes:
    data = pickle.dumps(fields, 4)
    if (size := len(data)) < _WORTH_COMPRESSING:
        return (
            _RAW_BLOCK.pack(_RAW, size, size ^ 0xFFFF) + data + _CHECKSUM.pack(zlib.adler32(data))
        )
    return _zlib.compress(data, _LEVEL)


def decode_stored(value: bytes) -> dict[str, str]:
    try:
        fields: dict[str, str] = unpickle(_zlib.decompress(value))
    except _zlib.error as error:  # type: ignore[misc]  # ISA-L's stubs do not say what it is
        raise ValueError(f"a stored value cannot be unpacked: {error}") from None
    return fields


def write_bytes_column(values: Sequence[bytes], write: Callable[[bytes], None]) -> None:
    lengths = np.fromiter(map(len, values), np.int64, len(values))
    for start in range(0, len(values), _VALUES_AT_ONCE):
        write(b"".join(values[start : start + _VALUES_AT_ONCE]))
    write(lengths.astype(">u4").tobytes())
    write((np.cumsum(lengths) - lengths).astype(">u4").tobytes() + _BYTES_TRAILER)


class BytesColumn:
    def __init__(self, data: mmap | bytes, size: int) -> None:
        self._data = data
        start = len(data) - len(_BYTES_TRAILER) - 8 * size
        self._lengths, self._offsets = np.frombuffer(data, ">u4", 2 * size, start).reshape(2, size)

    def __getitem__(self, doc: int) -> bytes:
        offset = self._offsets.item(doc)
        return self._data[offset : offset + self._lengths.item(doc)]


def rescue_stored(data: bytes, size: int) -> list[bytes]:
    """The values of a damaged column of stored fields; no bytes for each that is lost.

    A value is looked for where the one before ended, and where the offsets say. The first needs
    no offsets, which a cut takes away; the second finds its way back after a damaged value.
    """
    offsets = [0] * size
    if data.endswith(_BYTES_TRAILER) and len(data) >= 8 * size + len(_BYTES_TRAILER):
        offsets = np.frombuffer(data, ">u4", size, len(data) - 4 * size - 3).tolist()
    values: list[bytes] = []
    reached, follows = 0, True
    for offset in offsets:
        start = reached if follows else offset
        end = _stream_end(data, start) if follows or start > reached else None
        values.append(data[start:end] if end else b"")
        reached, follows = end or reached, end is not None
    return values


def _stream_end(data: bytes, start: int) -> int | None:
    stream, end = zlib.decompressobj(), start
    with suppress(zlib.error):
        while not stream.eof and end < len(data):
            stream.decompress(piece := data[end : end + 4096])
            end += len(piece)
    return end - len(stream.unused_data) if stream.eof else None
