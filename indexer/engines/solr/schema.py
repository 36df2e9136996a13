"""What a collection looks like: its config set, and changes as Solr documents.

Solr analyses nothing. A word field's value spells out positions, one a line, with the keys that
share a position side by side; Solr's part is to cut it up again. The same goes for phrases in
queries. All other keys are plain strings.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from indexer.engines.fingerprints import FINGERPRINT, fingerprint
from indexer.engines.protocol import Change, Shelf
from indexer.keys.document import ID, Document, index_fields
from indexer.profile import Profile
from indexer.query.held import shelf_fields

FORMAT = 2
"""The version of the collections. One of any released version must still be searched."""

# Keys have no underscore in their names, so none can clash with these.
KIND, SEQUENCE = "doc_kind", "doc_sequence"
TITLE, CONTENT = "doc_title", "doc_content"
ORDER, YEAR, LENGTH = "doc_order", "doc_year", "doc_length"
ROUTE = "doc_route"
"""The id of the title, in its shelf too: so both are on one shard, where Solr can join them."""
FINGERPRINTS, NAMES = "doc_marks", "doc_names"

# The kinds of document, and what their CONTENT is. The TITLE of a REDIRECT and of a TOMBSTONE is
# the record's last date of change. A DELETION lasts only until the commit.
RECORD = "record"  # a packed record
REDIRECT = "redirect"  # the id that it leads to
SHELF, WAITING = "shelf", "waiting"  # holdings, with or without their title; LENGTH counts them
HEAD = "head"  # JSON
TOMBSTONE, DELETION = "tombstone", "deletion"

_OF_FORMAT_1 = {KIND, SEQUENCE, TITLE, CONTENT, ORDER, YEAR, LENGTH, "title_words", "whole_title"}
_NEXT_POSITION, _SAME_POSITION = "\n", "\x1f"  # no record's value can hold either

_SCHEMA = rf"""<schema name="zeta" version="1.6">
  <uniqueKey>{ID}</uniqueKey>
  <fieldType name="key" class="solr.StrField" stored="false" uninvertible="false"
             useDocValuesAsStored="false"/>
  <fieldType name="number" class="solr.LongPointField" stored="false" indexed="false"
             docValues="true"/>
  <fieldType name="words" class="solr.TextField" stored="false" multiValued="true"
             omitNorms="true" positionIncrementGap="1" uninvertible="true">
    <analyzer>
      <tokenizer name="pattern" pattern="\n"/>
      <filter name="patternCaptureGroup" pattern="([^\x1F]+)" preserve_original="false"/>
    </analyzer>
    <analyzer type="multiterm"><tokenizer name="keyword"/></analyzer>
  </fieldType>
  <field name="_version_" type="number"/>
  <field name="{ID}" type="key" stored="true" docValues="true" required="true"/>
  <field name="{KIND}" type="key"/>
  <field name="{TITLE}" type="key" indexed="false" stored="true"/>
  <field name="{CONTENT}" type="key" indexed="false" stored="true"/>
  <field name="{ORDER}" type="key" indexed="false" docValues="true"/>
  <field name="{SEQUENCE}" type="number" indexed="true" stored="true"/>
  <field name="{YEAR}" type="number" sortMissingLast="true"/>
  <field name="{LENGTH}" type="number"/>
  <field name="{ROUTE}" type="key" docValues="true"/>
  <field name="{FINGERPRINTS}" type="key" indexed="false" docValues="true" multiValued="true"/>
  <field name="{NAMES}" type="key" multiValued="true"/>
%s
</schema>
"""

# No searcher opens before our own commit, and no cache makes a search's cost depend on the last.
_CONFIG = """<config>
  <luceneMatchVersion>9.0</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <directoryFactory name="DirectoryFactory" class="solr.NRTCachingDirectoryFactory"/>
  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
    <autoCommit><maxTime>60000</maxTime><openSearcher>false</openSearcher></autoCommit>
  </updateHandler>
  <query><maxBooleanClauses>${solr.max.booleanClauses:1024}</maxBooleanClauses></query>
  <requestHandler name="/select" class="solr.SearchHandler">
    <!-- Without any defaults, Solr ignores json.facet in requests that turn macros off. -->
    <lst name="defaults"><str name="echoParams">none</str></lst>
  </requestHandler>
%s
</config>
"""

# Of two documents with one id the higher sequence wins, whichever comes first and however often.
_LATEST_WINS = f"""  <updateRequestProcessorChain default="true">
    <processor class="solr.DocBasedVersionConstraintsProcessorFactory">
      <str name="versionField">{SEQUENCE}</str>
      <bool name="ignoreOldUpdates">true</bool>
    </processor>
    <processor class="solr.DistributedUpdateProcessorFactory"/>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>"""


def config_set(profile: Profile | None) -> bytes:
    """The ZIP file for a collection of records or, without a profile, for a lock's."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr("schema.xml", _SCHEMA % ("\n".join(_fields(profile)) if profile else ""))
        files.writestr("solrconfig.xml", _CONFIG % (_LATEST_WINS if profile else ""))
    return archive.getvalue()


def _fields(profile: Profile) -> Iterable[str]:
    for name, has_positions in index_fields(profile).items():
        if has_positions:
            yield f'  <field name="{name}" type="words"/>'
        elif name != ID:
            for_facets = str(name in profile.keys.keys).lower()
            yield f'  <field name="{name}" type="key" multiValued="true" docValues="{for_facets}"/>'
    for name in shelf_fields(profile.keys):
        yield f'  <field name="{name}" type="key" multiValued="true" docValues="true"/>'


def spell_positions(positions: Iterable[Iterable[str]]) -> str:
    """Consecutive positions, each with its keys, as a word field's value."""
    return _NEXT_POSITION.join(map(_SAME_POSITION.join, positions))


def shelf_id(title_id: str) -> str:
    return f" shelf {title_id}"  # no record's id starts with a blank


def solr_document(change: Change, first_sequence: int, format: int = FORMAT) -> dict[str, Any]:
    """A deletion is a document too, so that it can win against a record that arrives later."""
    common = {ID: change.id, ROUTE: change.id, SEQUENCE: first_sequence + change.sequence}
    redirect, version = change.removal
    if isinstance(change.document, Document):
        fields = _record(change.document, common) | {
            FINGERPRINTS: fingerprint(change.id, change.digest).hex()
        }
    elif redirect:
        fields = common | {KIND: REDIRECT, CONTENT: redirect, TITLE: version}
    else:
        fields = common | ({KIND: TOMBSTONE, TITLE: version} if version else {KIND: DELETION})
    return for_format(fields, format)


def shelf_document(change: Change, first_sequence: int, fields: Sequence[str]) -> dict[str, Any]:
    common = {ID: shelf_id(change.id), ROUTE: change.id, SEQUENCE: first_sequence + change.sequence}
    if not isinstance(shelf := change.document, Shelf):
        return common | {KIND: DELETION}
    fingerprints = shelf.fingerprints.hex(" ", FINGERPRINT.itemsize).split()
    return {
        **dict(zip(fields, shelf.keys.values(), strict=True)),
        **common,
        KIND: WAITING if shelf.waiting else SHELF,
        CONTENT: shelf.content,
        LENGTH: shelf.size,
        FINGERPRINTS: fingerprints,
        NAMES: [each[:16] for each in fingerprints],
    }


def has_field(name: str, format: int) -> bool:
    """Whether a collection has a field that is no key of its profile. Keys have no underscore."""
    return format > 1 or "_" not in name or name.endswith("_variants") or name in _OF_FORMAT_1


def for_format(fields: dict[str, Any], format: int) -> dict[str, Any]:
    if format == FORMAT:
        return fields
    return {name: value for name, value in fields.items() if has_field(name, format)}


def _record(document: Document, common: dict[str, Any]) -> dict[str, Any]:
    fields: dict[str, Any] = document.keys | common
    for name, positions in document.positions.items():
        fields[name] = _runs(document.keys[name], positions)
    fields[KIND], fields[TITLE], fields[CONTENT] = RECORD, document.title, document.record
    fields[ORDER] = document.order.decode("latin-1")  # sorts as the bytes do
    fields[LENGTH] = document.rank
    if document.year:
        fields[YEAR] = document.year
    return fields


def _runs(keys: Sequence[str], positions: Sequence[int]) -> list[str]:
    """One value for each run of consecutive positions. Solr leaves a gap between values."""
    by_position: dict[int, list[str]] = {}
    for key, position in zip(keys, positions, strict=True):
        by_position.setdefault(position, []).append(key)
    runs: list[list[list[str]]] = []
    for position in sorted(by_position):
        if position - 1 not in by_position:
            runs.append([])
        runs[-1].append(by_position[position])
    return [spell_positions(run) for run in runs]
