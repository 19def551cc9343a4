"""Write registry.tsv from the Bioregistry's data (CC0; https://bioregistry.io).

    pip install --no-deps --target FOLDER bioregistry
    python -m tools.refresh_registry FOLDER

The package itself has eleven dependencies and 8 MB of JSON to load; the table needs neither.
"""

import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gmorph.alignment.databases.registry import TABLE, address

# A link through one of these names its database, and needs no table.
_RESOLVERS = ("identifiers.org/", "purl.obolibrary.org/obo/", "bio2rdf.org/", "n2t.net/")


def rows(key: str, record: dict[str, Any]) -> Iterator[tuple[str, ...]]:
    """A database that has a MIRIAM collection goes by that name, as models mostly do."""
    mappings = record.get("mappings", {})
    prefix = mappings.get("miriam", key).casefold()
    aliases = {key, mappings.get("obofoundry", key), *record.get("synonyms", ())}
    links = {address(form) for form in _link_forms(record) if form.startswith("http")}
    patterns = (
        source.get("pattern") for source in (record, *record.values()) if isinstance(source, dict)
    )
    yield (
        prefix,
        "ontology" if "obofoundry" in mappings else "",
        " ".join(sorted({a.casefold() for a in aliases if " " not in a} - {prefix})),
        str(next(filter(_compiles, patterns), "")),
        " ".join(sorted(link for link in links if _is_needed(link))),
    )


def _link_forms(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        for key, item in value.items():
            if key in ("uri_format", "rdf_uri_format") and isinstance(item, str):
                yield item
            else:
                yield from _link_forms(item)
    elif isinstance(value, list):
        for item in value:
            yield from _link_forms(item)


def _is_needed(link: str) -> bool:
    head = link.partition("$1")[0]
    is_plain = link.count("$1") == 1 and "/" in head and not re.search(r"\s|https?://", link)
    return is_plain and not link.startswith(_RESOLVERS)


def _compiles(pattern: object) -> bool:
    try:
        return isinstance(pattern, str) and "\t" not in pattern and bool(re.compile(pattern))
    except re.error:
        return False


def main(folder: Path) -> None:
    records = json.loads((folder / "bioregistry/data/bioregistry.json").read_bytes())
    version = next(folder.glob("bioregistry-*.dist-info")).stem.partition("-")[2]
    lines = [
        f"# Made by tools/refresh_registry.py from the Bioregistry {version} (CC0; https://bioregistry.io).",
        "# prefix\tkind\tother prefixes\tpattern of an entry\tlinks",
        *sorted("\t".join(row) for key, record in records.items() for row in rows(key, record)),
    ]
    TABLE.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
