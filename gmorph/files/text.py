"""Bytes to text, however an editor saved them."""

import codecs
import contextlib
import re
import warnings
from os import PathLike
from pathlib import Path

from gmorph.errors import InputError
from gmorph.files.containers import read_bytes

# UTF-32 goes first: its little-endian mark starts with that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_DECLARED_ENCODING = re.compile(
    rb"""(?:\s+|<!--.*?-->)*+<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""", re.DOTALL
)
_END_OF_FILE_MARK = "\x1a"
# Only the bytes that are not UTF-8 are read as windows-1252, as a file may mix the two.
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}


def read_text(path: str | PathLike[str]) -> str:
    return decode(read_bytes(Path(path)), Path(path))


def decode(data: bytes, path: Path) -> str:
    r"""Text with no byte-order mark and with \n as its line end. A guess draws a warning.

    >>> decode("é\r\n".encode("utf-16"), Path("list.txt"))
    'é\n'
    """
    if encoding := _wide_encoding(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            raise InputError(path, f"is not valid {encoding} text: {error.reason}") from None
    elif b"\0" in data:
        raise InputError(path, "is a binary file, not text")
    else:
        text = _decode_narrow(data.removeprefix(codecs.BOM_UTF8), path)
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE_MARK)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, known by a byte-order mark or by the zeros that pad ASCII characters."""
    for encoding in _WIDE_ENCODINGS:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    for encoding in _WIDE_ENCODINGS:
        start = data[:64].decode(encoding, "replace")
        if 2 * sum(" " <= character <= "~" for character in start) > len(start):
            return encoding
    return None


def _decode_narrow(data: bytes, path: Path) -> str:
    # Other encodings are hardly ever valid UTF-8 by chance, so UTF-8 outranks the declaration,
    # which editors leave behind when they convert a file.
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    declared = _DECLARED_ENCODING.match(data)
    encoding = declared[1].decode().lower() if declared else "utf-8"
    # Files that declare Latin-1 mostly mean windows-1252, which extends it.
    if encoding != "iso-8859-1" and not encoding.startswith("utf"):
        with contextlib.suppress(LookupError, UnicodeError):
            return data.decode(encoding)
    if encoding != "iso-8859-1":
        message = f"{path}: line {line} is not UTF-8; read as windows-1252"
        warnings.warn(f"{message}. If names look wrong, save the file as UTF-8", stacklevel=2)
    return data.decode(errors="surrogateescape").translate(_STRAY_BYTES)
