"""A catalogue that delivers as the ZDB does: dumps and change files with checksums, and OAI-PMH."""

import gzip
import hashlib
import re
import threading
from contextlib import contextmanager, suppress
from datetime import date, datetime, time, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from indexer import Catalog, Options, Query
from tests.jobs import oai_server
from tests.jobs.deliveries import marc

CHECKSUMS = "001_Pruefsumme_Checksum.txt"
SETS = {"titles": "zdb", "holdings": "zdb:holdings"}
FIRST_DAY = date(2024, 1, 1)


class Version(NamedTuple):
    """A record as it was from `time` on. `status` is leader/05."""

    time: datetime
    status: str
    fields: tuple[str, ...]

    @property
    def stamp(self):
        return f"{self.time:%Y%m%d%H%M%S}"


class Folder:
    """A download folder on loopback. `faults` maps a name to what befalls its next requests."""

    def __init__(self):
        self.url = ""
        self.files, self.checksums, self.faults = {}, {}, {}
        self.requests = []
        """Each with its name and headers."""
        self.is_down, self.has_ranges, self.authorization = False, True, None

    def put(self, name, data):
        self.files[name], self.checksums[name] = data, hashlib.sha256(data).hexdigest()

    def remove(self, name):
        del self.files[name], self.checksums[name]

    @property
    def downloads(self):
        return [name for name, _ in self.requests if name != CHECKSUMS]

    def respond(self, target, headers):
        """The status, the headers and the body."""
        name = unquote(urlsplit(target).path.rpartition("/")[2])
        self.requests.append((name, headers))
        listing = "".join(f"{each}  {own}\r\n" for own, each in self.checksums.items())
        data = self.files.get(name, listing.encode() if name == CHECKSUMS else None)
        fault = self.faults[name].pop(0) if self.faults.get(name) else None
        if self.is_down or fault == "busy":
            return 503, {}, b"Down"
        if self.authorization not in (None, headers.get("Authorization")):
            return 401, {}, f"No entry to {target}".encode()
        if data is None:
            return 404, {}, f"There is no {target}".encode()
        data = data[:-1] + bytes([data[-1] ^ 1]) if fault == "garbled" else data
        status, said = 200, {"ETag": self.checksums.get(name, "")}
        if self.has_ranges and (asked := re.fullmatch(r"bytes=(\d+)-", headers.get("Range", ""))):
            if (start := int(asked[1])) >= len(data):
                return 416, {}, b""
            status, said["Content-Range"] = 206, f"bytes {start}-{len(data) - 1}/{len(data)}"
            data = data[start:]
        said["Content-Length"] = len(data)
        return status, said, data[: len(data) // 2] if fault == "cut" else data


class Publisher:
    def __init__(self, folder, repository):
        self.folder, self.repository = folder, repository
        self.history = {"titles": {}, "holdings": {}}
        self.dates_deletions = False
        """Whether a deletion in a change file has a field 005."""
        self._in_files_until = dict.fromkeys(SETS, datetime.min)
        repository.page_size = 50
        self.go_to(0)

    def go_to(self, day):
        self.day = FIRST_DAY + timedelta(days=day)
        self.repository.now = datetime.combine(self.day, time(8))

    def title(self, id, text="Bote", *more):
        self._change("titles", id, "n", f"016 7 $a{id}$2DE-101", f"245 10$a{text}", *more)

    def holding(self, id, title, library="DE-X1", years="1920 - 1940"):
        self._change("holdings", id, "n", f"004 {title}", f"852   $a{library}", f"866 30$a{years}")

    def delete(self, kind, id, target=None, *, silently=False):
        fields = [f"889   $w(DE-101){target}"] if target else []
        self._change(kind, id, "d", *fields, silently=silently)

    def live(self, kind):
        latest = {id: versions[-1] for id, versions in self.history[kind].items()}
        return {id: version for id, version in latest.items() if version.status != "d"}

    def dump(self, kind):
        """The state of this moment, for `publish`."""
        return b"".join(_iso2709(kind, *each) for each in self.live(kind).items())

    def publish(self, kind, dump=None):
        name = f"{kind}_{self.day:%Y%m%d}.mrc.gz"
        self.folder.put(name, gzip.compress(self.dump(kind) if dump is None else dump))
        self.folder.put(name.replace("mrc", "xml"), b"another format")
        return name

    def publish_changes(self):
        """For each kind a file with the last version of all that has changed since the last."""
        for kind, records in self.history.items():
            since, self._in_files_until[kind] = self._in_files_until[kind], self.repository.now
            latest = [(id, own[-1]) for id, own in records.items() if own[-1].time > since]
            data = b"".join(_iso2709(kind, *each, self.dates_deletions) for each in latest)
            self.folder.put(f"week-{kind}_{self.day:%Y%m%d}.mrc.gz", gzip.compress(data))

    def configuration(self, *sources, top=""):
        """`sources` are ``dump``, ``changes`` and ``harvest``."""
        url, text = self.folder.url, f'index = "zdb"\nworkers = 1\n{top}\n'
        for source in sources:
            for kind, name in SETS.items():
                pattern = f"{'week-' * (source == 'changes')}{kind}_*.mrc.gz"
                files = f'files = "{url}/{pattern}"\nchecksums = "{url}/{CHECKSUMS}"'
                harvest = f'url = "{self.repository.url}"\nset = "{name}"'
                text += f"\n[[{source}]]\n{harvest if source == 'harvest' else files}\n"
        return text

    def true_answers(self, index, **options):
        """Those of a fresh build."""
        dump = index.with_suffix(".mrc")
        dump.write_bytes(self.dump("titles") + self.dump("holdings"))
        options = Options(workers=1, allow_shrink=True, allow_older=True, **options)
        Catalog.build(index, dump, options=options)
        return answers(index)

    def _change(self, kind, id, status, *fields, silently=False):
        self.repository.now += timedelta(seconds=1)
        version = Version(self.repository.now, status, fields)
        self.history[kind].setdefault(id, []).append(version)
        self.repository.items.pop((kind, id), None)
        if not silently:
            metadata = _marcxml(kind, id, version) if fields else None
            datestamp = f"{version.time.isoformat()}Z"
            item = oai_server.Item(id, datestamp, metadata, status == "d", SETS[kind])
            self.repository.items[kind, id] = item


def answers(index):
    with Catalog.open(index) as catalog:
        facts, hits = catalog.info(), list(catalog.stream(Query.everything(), sort="title"))
        asked = "bote", "isil de-x1", "bestand DE-X2 1950"
        return {
            "counts": [facts[name] for name in ("records", "holdings", "holdings_waiting")],
            "titles": [(hit.id, hit.title) for hit in hits],
            "searches": [[hit.id for hit in catalog.stream(each)] for each in asked],
            "holdings": {
                hit.id: [own.to_dict() for own in catalog.holdings(hit.id)] for hit in hits
            },
        }


def _fields(id, version, dated=True):
    dates = [f"005 {version.stamp}.0"] if dated or version.status != "d" else []
    return sorted([f"001 {id}", *dates, *version.fields], key=lambda field: field[:3])


def _leader(kind, version):
    return version.status + ("a" if kind == "titles" else "y")


def _iso2709(kind, id, version, dated=True):
    return marc(_leader(kind, version), *_fields(id, version, dated))


def _marcxml(kind, id, version):
    parts = [f"<leader>00000{_leader(kind, version)}s a2200000 c 4500</leader>"]
    for field in _fields(id, version):
        tag, text = field[:3], field[4:]
        if tag < "010":
            parts.append(f'<controlfield tag="{tag}">{text}</controlfield>')
        else:
            own = [f'<subfield code="{s[0]}">{s[1:]}</subfield>' for s in text.split("$")[1:]]
            head = f'<datafield tag="{tag}" ind1="{text[0]}" ind2="{text[1]}">'
            parts.append(f"{head}{''.join(own)}</datafield>")
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{"".join(parts)}</record>'


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        status, headers, body = self.server.folder.respond(self.path, self.headers)
        with suppress(ConnectionError):
            self.send_response_only(status)
            for name, value in ({"Content-Length": len(body)} | headers).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def publishing():
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server, oai_server.serving() as oai:
        server.folder = folder = Folder()
        folder.url = f"http://127.0.0.1:{server.server_port}/ZDB"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield Publisher(folder, oai)
        finally:
            server.shutdown()
            thread.join()
