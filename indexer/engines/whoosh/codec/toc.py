"""The table of contents: the schema and the segments of one commit, pickled by Whoosh itself.

Only classes of Whoosh go into it, so that the index opens where this project is not installed.
"""

from __future__ import annotations

import io
import pickle
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from analyzers.quiet import silence_whoosh
from indexer.engines.whoosh.codec.layout import Ints
from indexer.engines.whoosh.lean import lean_fields
from indexer.engines.whoosh.manifest import INDEX_NAME, SegmentInfo
from indexer.engines.whoosh.segment import ORDER, RANK, YEAR
from indexer.keys.document import ID, index_fields
from indexer.profile import Profile

silence_whoosh()

from whoosh import analysis, columns, fields, index  # noqa: E402
from whoosh.codec.whoosh3 import W3Codec, W3Segment  # noqa: E402
from whoosh.filedb.filestore import RamStorage  # noqa: E402
from whoosh.filedb.structfile import StructFile  # noqa: E402


def schema(profile: Profile) -> Any:
    """The fields. Their analyzers are only for queries that Whoosh's own parser reads."""
    types: dict[str, Any] = {}
    lean = lean_fields(profile)
    for name, has_positions in index_fields(profile).items():
        if name in lean:
            continue
        if has_positions:
            types[name] = fields.TEXT(analyzer=analysis.SimpleAnalyzer())
        else:
            types[name] = fields.ID(analyzer=analysis.IDAnalyzer(lowercase=True))
    types[ID] = fields.ID(stored=True, unique=True)
    types["title"], types["record"] = fields.STORED(), fields.STORED()
    types[ORDER] = fields.COLUMN(columns.VarBytesColumn())
    types[YEAR] = fields.COLUMN(columns.NumericColumn("H"))
    types[RANK] = fields.COLUMN(columns.NumericColumn("B"))
    return fields.Schema(**types)


def encode_toc(
    profile: Profile, generation: int, segments: Iterable[SegmentInfo], dead: Mapping[str, Ints]
) -> bytes:
    """`dead` has the deleted documents of each segment."""
    listed = []
    for info in segments:
        segment_id = info.name.removeprefix(f"{INDEX_NAME}_")
        deleted = set(dead[info.name].tolist()) or None
        segment = W3Segment(W3Codec(), INDEX_NAME, info.size, segment_id, deleted)
        segment._fieldlengths = dict(info.field_lengths)
        listed.append(segment)
    storage = RamStorage()
    index.TOC(schema(profile), listed, generation).write(storage, INDEX_NAME)
    (encoded,) = storage.files.values()
    return bytes(encoded)


def decode_segments(toc: bytes) -> list[tuple[SegmentInfo, Sequence[int]]]:
    """Each segment's name and size, and its deleted documents. None of Whoosh's classes is run."""
    stream = io.BytesIO(toc)
    file = StructFile(stream)
    sizes, release = [file.read_varint] * 3, [file.read_varint] * 3
    for skip in (*sizes, file.read_int, file.read_int, *release, file.read_string):
        skip()
    stream.seek(8, io.SEEK_CUR)  # the generation, and a number that is not used
    return [
        (
            SegmentInfo(f"{INDEX_NAME}_{each.segid}", each._doccount, {}, {}),
            list(each._deleted or ()),
        )
        for each in _InertUnpickler(stream).load()
    ]


class _InertUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        return set if name == "set" else type(name, (), {})
