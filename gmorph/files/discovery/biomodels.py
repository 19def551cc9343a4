"""Download SBML models from the REST interface of BioModels."""

import json
import re
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.parse import quote, urlencode, urlsplit

import requests

from gmorph.errors import GmorphError, InputError, SettingError
from gmorph.files import limits
from gmorph.files.atomic import replacing
from gmorph.files.markup import scan
from gmorph.files.sbml.documents import require_sbml
from gmorph.files.text import decode
from gmorph.version import __version__

_CURATED = 'curationstatus:"Manually curated" AND modelformat:"SBML"'
# Without a stated order, pages may overlap and leave models out.
_SEARCH = {"query": _CURATED, "sort": "id-asc", "numResults": 100}
_ID = re.compile(r"[A-Z]{2,10}[0-9]{1,20}")
_LONGEST_PAUSE = 120.0
_OUTAGE_AFTER = 5  # models in a row that the service could not deliver

_Parsed = TypeVar("_Parsed")


class FetchError(GmorphError):
    """The service did not give what was asked for."""


class IncompleteListingError(FetchError):
    """`ids` are the models that the service did list."""

    def __init__(self, message: str, ids: list[str]) -> None:
        super().__init__(message)
        self.ids = ids


class _TransientError(FetchError):
    """A failure that another attempt may not meet."""

    def __init__(self, message: str, pause: float = 0) -> None:
        super().__init__(message)
        self.pause = pause


class Outcome(NamedTuple):
    model: str
    status: str  # "downloaded", "present" or "failed"
    reason: str = ""


def full_id(given: str) -> str:
    """A bare number means a curated model.

    >>> full_id("10"), full_id("model1108260014")
    ('BIOMD0000000010', 'MODEL1108260014')
    """
    text = given.strip().upper()
    if number := re.fullmatch(r"(?:BIOMD)?([0-9]{1,10})", text):
        return f"BIOMD{int(number[1]):010}"
    if not _ID.fullmatch(text):
        raise SettingError(f"{given!r} is not a BioModels id, such as BIOMD0000000010 or 10")
    return text


class _Listing:
    """`matches` is the highest count that the service gave, as it gives 0 when its search fails."""

    def __init__(self) -> None:
        self.ids: set[str] = set()
        self.matches = 0

    def add_page(self, body: bytes) -> int:
        matches, page = _parse_page(body)
        self.matches = max(self.matches, matches)
        if not page or not matches:
            raise _TransientError("its search answers with no models")
        self.ids.update(page)
        return len(page)


class BioModels:
    """A client that makes one request at a time, and doubles its pause after each failure."""

    def __init__(self, url: str, retries: int, timeout: float, pause: float = 1.0) -> None:
        if urlsplit(url).scheme not in ("http", "https"):
            raise SettingError(f"{url!r} is not an http or https address")
        self._url = url.rstrip("/")
        self._retries, self._timeout, self._pause = retries, timeout, pause
        self._session = requests.Session()
        self._session.headers["User-Agent"] = f"gmorph/{__version__}"

    def close(self) -> None:
        self._session.close()

    def curated_ids(self) -> list[str]:
        """Raises IncompleteListingError if the service lists some, but fewer than it counts."""
        listing = _Listing()
        try:
            self._retried(lambda: self._list(listing))
        except FetchError as error:
            if not listing.ids:
                raise FetchError(f"cannot list the models at {self._url}: {error}") from None
            counts = f"{len(listing.ids):,} of its {listing.matches:,} curated models"
            message = f"{self._url} listed only {counts}: {error}"
            raise IncompleteListingError(message, sorted(listing.ids)) from None
        return sorted(listing.ids)

    def _list(self, listing: _Listing) -> None:
        """One pass over all pages. Where pages leave models out, a further pass may find them."""
        offset = 0
        while not offset or offset < listing.matches:
            query = {**_SEARCH, "offset": offset}
            try:
                offset += self._get("search", listing.add_page, **query, format="json")
            except FetchError as error:
                raise FetchError(str(error)) from None  # this page has had its retries
        if len(listing.ids) < listing.matches:
            raise _TransientError("its pages leave the others out")

    def download(self, model: str) -> bytes:
        """The first of the model's main files that is SBML."""
        failure = FetchError("it has no main file")
        for name in self._get(f"model/files/{model}", _parse_main_files, format="json"):
            try:
                return self._get(f"model/download/{model}", _checked_sbml, filename=name)
            except FetchError as error:
                failure = type(error)(f"{name}: {error}")
        raise failure

    def _get(self, route: str, parse: Callable[[bytes], _Parsed], **query: object) -> _Parsed:
        url = f"{self._url}/{route}?{urlencode(query, quote_via=quote)}"
        return self._retried(lambda: parse(self._request(url)))

    def _retried(self, action: Callable[[], _Parsed]) -> _Parsed:
        for attempt in range(self._retries):
            try:
                return action()
            except _TransientError as error:
                time.sleep(min(max(error.pause, self._pause * 2**attempt), _LONGEST_PAUSE))
        return action()

    def _request(self, url: str) -> bytes:
        try:
            with self._session.get(url, stream=True, timeout=self._timeout) as reply:
                _check_status(reply)
                body = bytearray()
                for chunk in reply.iter_content(limits.MIB):
                    body += chunk
                    if len(body) > limits.FILE_BYTES:
                        raise FetchError("the reply is larger than the limit on a file")
                return bytes(body)
        except requests.Timeout:
            raise _TransientError(f"no reply within {self._timeout:g} s") from None
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as error:
            raise _TransientError(f"the connection failed: {_first_cause(error)}") from None
        except requests.RequestException as error:
            raise FetchError(str(error)) from None


def fetch_models(
    service: BioModels, models: Iterable[str], folder: Path, refresh: bool = False
) -> Iterator[Outcome]:
    """Save each model as ID.xml. A file appears only when it is whole and is SBML."""
    failures_in_a_row = 0
    for model in models:
        path = folder / f"{model}.xml"
        if not refresh and _is_saved(path):
            yield Outcome(model, "present")
            continue
        try:
            content = service.download(model)
        except FetchError as error:
            failures_in_a_row = failures_in_a_row + 1 if isinstance(error, _TransientError) else 0
            yield Outcome(model, "failed", str(error))
            if failures_in_a_row == _OUTAGE_AFTER:
                raise FetchError("the service seems to be down; run this again later") from None
            continue
        failures_in_a_row = 0
        with replacing(path) as temporary:
            temporary.write_bytes(content)
        yield Outcome(model, "downloaded")


def _is_saved(path: Path) -> bool:
    try:
        return bool(_checked_sbml(path.read_bytes()))
    except (FileNotFoundError, FetchError):
        return False


def _check_status(reply: requests.Response) -> None:
    message = f"HTTP {reply.status_code} {reply.reason}"
    if reply.status_code >= 500 or reply.status_code in (408, 429):
        asked = reply.headers.get("Retry-After", "")
        raise _TransientError(message, int(asked) if asked.isdecimal() else 0)
    if not reply.ok:
        raise FetchError(message)


def _first_cause(error: BaseException) -> str:
    while cause := error.__cause__ or error.__context__:
        error = cause
    return getattr(error, "strerror", None) or str(error)


def _parse_page(body: bytes) -> tuple[int, list[str]]:
    try:
        page = json.loads(body)
        return int(page["matches"]), [full_id(entry["id"]) for entry in page.get("models") or ()]
    except (ValueError, KeyError, TypeError, AttributeError):
        raise _TransientError("the reply is not a list of models") from None


def _parse_main_files(body: bytes) -> list[str]:
    try:
        return [str(entry["name"]) for entry in json.loads(body)["main"]]
    except (ValueError, KeyError, TypeError):
        raise _TransientError("the reply is not a list of files") from None


def _checked_sbml(body: bytes) -> bytes:
    reply = Path("reply")
    try:
        with warnings.catch_warnings(action="ignore"):
            require_sbml(scan(decode(body, reply), reply), reply)
    except InputError as error:
        # An error page or a broken-off model may come with status 200. Another format stays so.
        passing = not body or re.search(rb"<(html|sbml)\b", body[:4096], re.IGNORECASE)
        raise (_TransientError if passing else FetchError)(f"the reply {error.reason}") from None
    return body
