"""Every request here goes to a server on the loopback address that imitates BioModels."""

import contextlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner

from gmorph.cli.commands.fetch import command
from gmorph.errors import GmorphError, SettingError
from gmorph.files.discovery import biomodels
from tests.files.sbml_text import DECAY

PAGE = "<html><body>Something went wrong</body></html>"
FIRST, SECOND = "BIOMD0000000001", "BIOMD0000000002"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        self.server.requests.append(url.path)
        faults = self.server.faults.get(url.path)
        self.send(*(faults.pop(0) if faults else self.answer(url.path, dict(parse_qsl(url.query)))))

    def answer(self, path, query):
        models = self.server.models
        route, _, model = path.rpartition("/")
        if path == "/search":
            assert query["query"] == 'curationstatus:"Manually curated" AND modelformat:"SBML"'
            assert query["sort"] == "id-asc"
            size = max(10, min(int(query["numResults"]), self.server.page_size))
            page = [{"id": key} for key in models][int(query["offset"]) :][:size]
            return 200, json.dumps({"matches": len(models), "models": page})
        if model not in models:
            return 404, PAGE
        if route == "/model/files":
            return 200, json.dumps({"main": [{"name": name} for name in models[model]]})
        if route == "/model/download":
            return 302, "", {"Location": self.path.replace("/model/download", "/storage")}
        return 200, models[model][query["filename"]]

    def send(self, status, text, headers=None):
        self.send_response(status)
        for name, value in ({"Content-Length": len(text.encode())} | (headers or {})).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.models = {FIRST: {"Author 2000 & é+1.xml": DECAY}, SECOND: {"b.xml": DECAY}}
        server.requests, server.faults, server.pauses, server.page_size = [], {}, [], 100
        monkeypatch.setattr(biomodels, "time", SimpleNamespace(sleep=server.pauses.append))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def fetch(server, tmp_path):
    fixed = ["-o", str(tmp_path), "--base-url", f"http://127.0.0.1:{server.server_port}/"]
    return lambda *given: CliRunner().invoke(command, [*fixed, *given], catch_exceptions=False)


def saved(folder):
    return {path.stem: path.read_text() for path in folder.iterdir()}


def test_all_curated_models_come_page_by_page(server, fetch, tmp_path):
    server.models |= {f"BIOMD{n:010}": {"m.xml": f"{DECAY}<!--{n}-->"} for n in range(3, 26)}
    server.page_size = 10
    assert fetch().exit_code == 0
    assert saved(tmp_path) == {key: "".join(files.values()) for key, files in server.models.items()}
    assert server.requests.count("/search") == 3


def test_a_second_run_takes_only_what_is_missing_or_spoilt(server, fetch, tmp_path):
    assert fetch("1").exit_code == 0
    (tmp_path / f"{SECOND}.xml").write_text(PAGE)
    server.requests.clear()
    assert "1 downloaded, 1 already there" in fetch("1,2", SECOND).stdout
    assert not any(FIRST in path for path in server.requests)
    assert saved(tmp_path) == {FIRST: DECAY, SECOND: DECAY}
    assert "2 downloaded" in fetch("--refresh").stdout


def test_passing_failures_are_retried_after_growing_pauses(server, fetch, tmp_path):
    server.faults[f"/storage/{FIRST}"] = [
        (500, PAGE),
        (429, PAGE, {"Retry-After": 30}),
        (200, PAGE),
        (200, DECAY[:99], {"Content-Length": len(DECAY)}),
    ]
    server.faults[f"/model/files/{FIRST}"] = [(200, PAGE)]
    assert fetch("1").exit_code == 0
    assert server.pauses == [1, 1, 30, 4, 8]
    assert saved(tmp_path) == {FIRST: DECAY}


def test_lasting_failures_cost_only_their_models(server, fetch, tmp_path):
    server.models[FIRST] = {"model.m": "function dx = f(t, x)"}
    server.models[SECOND] = {"run.sedml": "<sedML/>", "b.xml": DECAY}
    result = fetch("1", "7", "2")
    assert result.exit_code == 1 and not server.pauses
    assert "model.m: the reply is not XML" in result.stderr
    assert "BIOMD0000000007: HTTP 404" in result.stderr
    assert saved(tmp_path) == {SECOND: DECAY}


def test_a_failed_refresh_keeps_the_old_file(server, fetch, tmp_path):
    fetch("1")
    server.faults[f"/storage/{FIRST}"] = [(200, PAGE)]
    assert "HTML page" in fetch("1", "--refresh", "--retries=0").stderr
    assert saved(tmp_path) == {FIRST: DECAY}


def test_an_outage_ends_the_run_early(server, fetch):
    server.faults = {f"/model/files/BIOMD{n:010}": [(503, PAGE)] for n in range(1, 20)}
    with pytest.raises(biomodels.FetchError, match="seems to be down"):
        fetch("--retries=0", *map(str, range(1, 20)))
    assert len(server.requests) == 5


def test_a_silent_server_times_out(server):
    server.shutdown()
    service = biomodels.BioModels(f"http://127.0.0.1:{server.server_port}", 1, timeout=0.05)
    with contextlib.closing(service), pytest.raises(biomodels.FetchError, match="no reply within"):
        service.curated_ids()


def test_an_id_never_becomes_a_path(server, fetch):
    with pytest.raises(SettingError, match="not a BioModels id"):
        fetch("../1")
    server.models["../x"] = {"x.xml": DECAY}
    with pytest.raises(biomodels.FetchError, match="not a list of models"):
        fetch()


def page(matches, numbers):
    return 200, json.dumps({"matches": matches, "models": [{"id": f"BIOMD{n}"} for n in numbers]})


@pytest.fixture
def long_listing(server):
    server.models = {f"BIOMD{n:010}": {"m.xml": DECAY} for n in range(1, 26)}
    server.page_size = 10
    return server


@pytest.mark.parametrize(
    "replies",
    [
        [page(0, [])],
        [page(25, range(1, 11)), page(0, [])],
        [page(25, range(1, 11)), page(25, [])],
        [page(25, range(1, 11)), page(13, range(11, 14))],
        [page(25, range(1, 11)), page(25, range(15, 21))],
        [page(25, range(1, 11)), page(25, range(1, 11))],
    ],
)
def test_a_listing_that_falters_is_taken_up_again(long_listing, fetch, tmp_path, replies):
    long_listing.faults["/search"] = replies
    assert fetch().exit_code == 0
    assert saved(tmp_path).keys() == long_listing.models.keys()


def test_a_listing_that_stays_short_fails_and_keeps_what_it_gave(long_listing, fetch, tmp_path):
    long_listing.faults["/search"] = [page(25, range(1, 11)), *[page(0, [])] * 3]
    with pytest.raises(GmorphError, match="listed only 10 of its 25 curated models"):
        fetch("--retries=2")
    assert long_listing.pauses == [1, 2] and len(saved(tmp_path)) == 10
    assert "15 downloaded, 10 already there" in fetch().stdout
