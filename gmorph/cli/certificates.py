"""How `reduce` and `mapping` write a certificate."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click


def _check_path(_context: click.Context, _option: object, path: Path | None) -> Path | None:
    """Refuse a file that cannot be written before the search, not after it."""
    if path is not None and not path.parent.is_dir():
        raise click.BadParameter(f"there is no folder {path.parent}")
    if path is not None and path.exists() and not _is_replaceable(path):
        raise click.BadParameter(f"{path} exists and is not a certificate, so it is not replaced")
    return path


def _is_replaceable(path: Path) -> bool:
    """A forgotten FILE makes the option swallow a model's name, which must not cost the model."""
    from gmorph.proofs.checker import FORMAT

    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(200)
    return not start or FORMAT.encode() in start


certificate_option = click.option(
    "--certificate",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    callback=_check_path,
    help="Write both graphs and a proof of the yes or no, for `gmorph verify FILE`. "
    "Finding the proof of a no may take up to --timeout.",
)


def save_certificate(path: Path, certify: Callable[[], dict[str, Any]]) -> None:
    """The answer stands without a certificate, so the lack of one is a warning."""
    from gmorph.proofs.certificate import NoCertificate, write_certificate

    try:
        write_certificate(path, certify())
    except NoCertificate as lack:
        older = f"; {path} is an older file" if path.exists() else ""
        click.echo(f"warning: no certificate was written: {lack}{older}", err=True)
    else:
        click.echo(f"wrote the certificate {path}", err=True)
