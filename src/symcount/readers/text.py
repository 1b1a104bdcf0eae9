r"""The layer that all readers share: from a path to bytes, and from bytes to lines of text.

Idea: whatever depends on how a file was saved is settled here. Compression and encoding are told
from the content. Readers see text with "\n" for every line end, and report through their `Source`,
so that each message names the file and the line.

>>> list(Source("a.txt", ".txt", "x\r\n\r\n y ".encode("utf-16")).lines())
[(1, 'x'), (3, 'y')]
"""

import codecs
import io
import os
import re
import sys
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import BinaryIO

from symcount.support.errors import InputError, InputWarning
from symcount.support.limits import metered, reserve

MAX_BYTES = 2_000_000_000
"""Before and after decompression."""

_COMPRESSED_SUFFIXES = (".gz", ".xz", ".bz2")
_COMPRESSIONS = {
    "gzip": rb"\x1f\x8b",
    "lzma": rb"\xfd7zXZ\x00",
    "bz2": rb"BZh[1-9](1AY&SY|\x17rE8)",
}
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV or plain text",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"\x93NUMPY": "a NumPy array; save it with numpy.savetxt",
    b"{\\rtf": "rich text; save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer; fetch its content with `git lfs pull`",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16, whose mark it begins with.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PLAIN_FORMS = {
    "\r\n": "\n",
    "\r": "\n",
    "\N{LINE SEPARATOR}": "\n",
    "\N{ZERO WIDTH NO-BREAK SPACE}": "",
    "\N{ZERO WIDTH SPACE}": "",
    "\N{NO-BREAK SPACE}": " ",
    "\N{MINUS SIGN}": "-",
}
_DOS_END_OF_FILE = "\x1a"


@dataclass(frozen=True)
class Source:
    """The content of one input file."""

    name: str
    """What messages call it."""
    suffix: str
    """In lower case, with its dot, without that of a compression; empty if there is none."""
    data: bytes = field(repr=False)
    """Decompressed, and otherwise as stored."""

    @cached_property
    def text(self) -> str:
        """Decoded, with plain line ends. Binary or blank content is an InputError."""
        for magic, description in _OTHER_FORMATS.items():
            if self.data.startswith(magic):
                raise self.error(f"the file is {description}")
        text = self._decode()
        for form, plain in _PLAIN_FORMS.items():
            if form[0] in text:  # Far faster than a search for two characters.
                text = text.replace(form, plain)
        if (position := text.find("\0")) >= 0:
            line = text.count("\n", 0, position) + 1
            raise self.error("the file is not text: it holds a zero byte", line)
        text = text.removesuffix(_DOS_END_OF_FILE)
        if not text or text.isspace():
            raise self.error("the file is empty")
        return text

    def lines(self, strip: bool = True) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, each with its number from 1."""
        for number, match in enumerate(metered(re.finditer(r"(.*)\n?", self.text)), 1):
            if stripped := match[1].strip():
                yield number, stripped if strip else match[1]

    def error(self, cause: str, line: int | None = None) -> InputError:
        """An error for the caller to raise."""
        return InputError(self._message(cause, line))

    def warn(self, cause: str, line: int | None = None) -> None:
        warnings.warn(self._message(cause, line), InputWarning, stacklevel=2)

    def _message(self, cause: str, line: int | None) -> str:
        return f"{self.name}: {cause}" if line is None else f"{self.name}, line {line}: {cause}"

    def _decode(self) -> str:
        encoding = _wide_encoding(self.data)
        try:
            return self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise self.error(f"the file is cut off, or not text in {encoding}") from None
        # Digits and signs are the same in all legacy code pages. Only names and comments differ,
        # and this decoding keeps different names different.
        return self.data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "backslashreplace")


def load(path: str | os.PathLike[str]) -> Source:
    """Reads a file, or standard input for "-", and decompresses it."""
    path = os.fsdecode(path)
    name = "standard input" if path == "-" else path
    try:
        data = _read_standard_input() if path == "-" else _read_file(path)
        data = _decompress(data)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"{name}: cannot read the file: {error.strerror or error}") from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    if not data:
        raise InputError(f"{name}: the file is empty")
    return Source(name, _suffix(path), data)


def quote(text: str) -> str:
    """A piece of the input as a message shows it: escaped, and cut short."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _suffix(path: str) -> str:
    stem, suffix = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if suffix in _COMPRESSED_SUFFIXES else suffix


def _read_standard_input() -> bytes:
    if sys.stdin is None:
        raise ValueError("it is closed")
    return _read_all(sys.stdin.buffer)


def _read_file(path: str) -> bytes:
    with open(path, "rb") as stream:
        _check_size(os.fstat(stream.fileno()).st_size)
        return _read_all(stream)


def _read_all(stream: BinaryIO) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(2**22):
        _check_size(content.tell() + len(chunk))
        content.write(chunk)
    return content.getvalue()


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"the content exceeds the limit of {MAX_BYTES:,} bytes")
    reserve(size)  # Its text will take as much again.


def _decompress(data: bytes) -> bytes:
    for module_name, magic in _COMPRESSIONS.items():
        if re.match(magic, data):
            module = import_module(module_name)
            damaged = getattr(module, "LZMAError", zlib.error)
            try:
                with module.open(io.BytesIO(data)) as stream:
                    return _read_all(stream)
            except EOFError:
                raise ValueError("the compressed file is cut off") from None
            except (OSError, damaged) as error:
                raise ValueError(f"the compressed file is damaged ({error})") from None
    return data


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, told by a mark or by the zero bytes in the first characters."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){2}", data):
        return "utf-16-le"
    if re.match(rb"(\0[^\0]){2}", data):
        return "utf-16-be"
    return None
