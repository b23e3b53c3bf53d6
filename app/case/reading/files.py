"""Reading any input file."""

import codecs
import re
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


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: is over the limit of {MAX_BYTES // 10**6} MB; give a smaller file")
    return content


def unreadable(path: Path, error: Exception) -> InputError:
    return InputError(f"{path}: cannot be read ({getattr(error, 'strerror', None) or error}); check the path")


def marked_encoding(content: bytes) -> str:
    """Return the encoding that the first bytes show, or else UTF-8."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:200]:  # UTF-16 with no mark
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        encoding = encoding if "\n".encode(encoding) in content else "ascii"
    return encoding


def decode(content: bytes, path: Path) -> str:
    """Decode text by its byte-order mark, else as UTF-8, else in a Windows code page.

    A wrong page is harmless: cp1251 and cp1252 agree on digits, °, · and µ, and a misread name or heading is refused.
    """
    try:
        text = content.decode(marked_encoding(content))
    except UnicodeDecodeError:
        text = content.decode(code_page(content), errors="replace")
    if "\0" in text:
        raise InputError(f"{path}: is not text in a known encoding; save it as plain text in UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def code_page(content: bytes) -> str:
    """Guess between the Cyrillic and the Western code page.

    Accented letters stand inside Latin words, while Cyrillic ones form whole words. ×, Ø and ÷ are no evidence.
    """
    words = re.findall(rb"[A-Za-z\xc0-\xd6\xd9-\xf6\xf8-\xff]+", content[:100_000] + content[-10_000:])
    latin = [bool(re.search(rb"[A-Za-z]", word)) for word in words if not word.isascii()]
    return "cp1251" if 2 * sum(latin) < len(latin) else "cp1252"


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path), path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: is not valid TOML: {error}. Text needs straight quotes, numbers a decimal point, "
            "and paths forward slashes"
        ) from None
