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

from indexer.document import ID, index_fields
from indexer.engines.protocol import Change
from indexer.profile import Profile

FORMAT = 1
"""Raise it whenever this release could no longer search the collections of the last."""

# Keys have no underscore in their names, so none can clash with these.
KIND, SEQUENCE = "doc_kind", "doc_sequence"
TITLE, CONTENT = "doc_title", "doc_content"
ORDER, YEAR, LENGTH = "doc_order", "doc_year", "doc_length"

# The kinds of document. The CONTENT of the first three is a packed record, an id, and JSON.
RECORD, REDIRECT, HEAD, DELETION = "record", "redirect", "head", "deletion"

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


def spell_positions(positions: Iterable[Iterable[str]]) -> str:
    """Consecutive positions, each with its keys, as a word field's value."""
    return _NEXT_POSITION.join(map(_SAME_POSITION.join, positions))


def solr_document(change: Change, first_sequence: int) -> dict[str, Any]:
    """A deletion is a document too, so that it can win against a record that arrives later."""
    common = {ID: change.id, SEQUENCE: first_sequence + change.sequence}
    if (document := change.document) is None:
        if change.redirect:
            return common | {KIND: REDIRECT, CONTENT: change.redirect}
        return common | {KIND: DELETION}
    fields: dict[str, Any] = document.keys | common
    for name, positions in document.positions.items():
        fields[name] = _runs(document.keys[name], positions)
    fields[KIND], fields[TITLE], fields[CONTENT] = RECORD, document.title, document.record
    fields[ORDER] = document.order.decode("latin-1")  # sorts as the bytes do
    fields[LENGTH] = document.length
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
