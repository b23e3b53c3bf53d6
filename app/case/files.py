"""Reading the text of any input file."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from striation.errors import InputError

MAX_BYTES = 50_000_000
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_text(path: Path, fallback_encoding: str | None = None) -> str:
    """Decode by the byte-order mark, else as UTF-8, else by the fallback if there is one."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({reason}); check the path") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: is over the limit of {MAX_BYTES // 10**6} MB; give a smaller file")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode(fallback_encoding, errors="replace") if fallback_encoding else "\0"
    if "\0" in text:
        raise InputError(f"{path}: is not text in a known encoding; save it as plain text in UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: is not valid TOML: {error}. Text needs straight quotes, numbers a decimal point, "
            "and paths forward slashes"
        ) from None
