"""The one place where a file's bytes become text: decompressed, in UTF-8, with LF line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from localspan.files.limits import MAX_EXPANSION, MAX_TEXT_BYTES, SMALL_TEXT_BYTES
from localspan_spec.model.errors import InputError

_COMPRESSIONS: dict[str, tuple[bytes, Callable[[BinaryIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", lambda stream: gzip.GzipFile(fileobj=stream)),
    "bzip2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ\x00", lzma.LZMAFile),
}
_FOREIGN = {
    rb"(?s)PK\x03\x04.{26}(?:indices|row|offsets)\.npy": (
        "a scipy matrix; convert it with scipy.io.mmwrite(OUT, scipy.sparse.load_npz(FILE))"
    ),
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an Office document; save it as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    rb"(?s).{257}ustar(?:  )?\0": "a tar archive; unpack it first",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file with `git lfs pull`",
    rb"%PDF-|\{\\rtf": "a formatted document; save it as plain text",
    rb"PAR1\x15": "Parquet; convert it with pandas.read_parquet(FILE).to_csv(OUT, index=False)",
    rb"ARROW1\0": "Feather; convert it with pandas.read_feather(FILE).to_csv(OUT, index=False)",
    rb"\x93NUMPY": "a numpy array; convert it with numpy.savetxt(OUT, numpy.load(FILE))",
    rb"\x80[\x04\x05]\x95|\x80[\x02\x03][c}\](]": "a Python pickle; load it, and save GraphML",
    rb"(?:RD[AX][23]\n)?X\n\0\0\0": "R data; load it in R, and save the edges with write.csv",
    rb"\x89HDF\r\n|MATLAB [57]\.[0-9] MAT|SQLite format 3\0": (
        "an HDF5, MATLAB or SQLite file; export the edges as CSV"
    ),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
_LINE = re.compile(rb"[^\n]*\n")
_BLOCK = 2**24
HEAD = 2**16


@dataclass(frozen=True)
class Text:
    """A whole file. Bytes that are not UTF-8 are refused only where they would enter a label."""

    data: bytes
    """Empty, or ending in a line feed."""
    ended: bool = True
    """Whether the file had that last line feed itself."""
    verbatim: bytes | None = None
    """The text as it was, if its first line ends in LF alone, so that a CR may be in a label."""

    @property
    def head(self) -> bytes:
        """As much as is searched for the marks of a format."""
        return self.data[:HEAD]

    @property
    def unquoted_head(self) -> bytes:
        """The head with its quoted strings emptied, so that no label passes for a mark."""
        return re.sub(rb'(?m)^([#%].*|c .*)|(")[^"]*+"?', rb"\1\2\2", self.head)

    def line(self, offset: int) -> int:
        """The number, from 1, of the line that holds this offset."""
        return self.data.count(b"\n", 0, max(0, min(offset, len(self.data) - 1))) + 1

    def lines(self, start: int = 0) -> Iterator[tuple[int, bytes]]:
        """Each line from this offset on, stripped, with the offset at which it starts."""
        for match in _LINE.finditer(self.data, start):
            yield match.start(), match[0].strip()

    def statements(
        self, comments: tuple[bytes, ...] = (), start: int = 0
    ) -> Iterator[tuple[int, bytes]]:
        """The offset and text of each line that is neither blank nor opened by a comment mark."""
        lines = self.lines(start)
        return ((offset, line) for offset, line in lines if line and not line.startswith(comments))

    def after(self, offset: int) -> int:
        """Where the next line starts."""
        return self.data.index(b"\n", offset) + 1

    def error(self, offset: int, complaint: str) -> InputError:
        """An error that names and quotes the line at this offset."""
        start = max(self.data.rfind(b"\n", 0, offset) + 1, offset - 40)
        quoted = shown(self.data[start : start + 200].partition(b"\n")[0].strip())
        return InputError(f"line {self.line(offset)}: {complaint}: {quoted}")

    def cut_off(self, complaint: str) -> InputError:
        """An error for a file that ends too soon."""
        return InputError(f"line {self.line(len(self.data))}: the file is cut off: {complaint}")

    def decoded(self, piece: bytes) -> str:
        """A piece of this file as a string."""
        try:
            return piece.decode()
        except UnicodeDecodeError:
            raise InputError(
                f"line {self.line(self.data.find(piece))}: {shown(piece)} is not UTF-8; name the "
                "file's code page with --encoding, such as --encoding cp1252"
            ) from None


def shown(piece: bytes) -> str:
    """A short quotation for a message."""
    text = piece[:400].decode(errors="replace")
    return repr(text if len(text) <= 60 else text[:57] + "...")


def unpacked(stream: BinaryIO) -> bytes:
    """All of the stream, decompressed if it starts as gzip, bzip2 or xz do."""
    data = _drained(stream)
    size = len(data)
    # Browsers and servers sometimes compress a compressed file once more.
    for _ in range(3):
        for name, (magic, opened) in _COMPRESSIONS.items():
            if re.match(magic, data):
                try:
                    data = _expanded(data, opened, size)
                except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                    raise InputError(f"the {name} data is damaged or cut off ({error})") from None
    return data


def _expanded(packed: bytes, opened: Callable[[BinaryIO], io.BufferedIOBase], size: int) -> bytes:
    """Decompress, but stop once the text outgrows the part of a file of `size` bytes behind it."""
    source = io.BytesIO(packed)

    def check(length: int) -> None:
        if length > max(SMALL_TEXT_BYTES, MAX_EXPANSION * size * source.tell() // len(packed)):
            raise InputError(
                f"it expands past the limit of {MAX_EXPANSION} times its size; "
                "if it is a graph, unpack it first"
            )

    return _drained(opened(source), check)


def _drained(
    stream: BinaryIO | io.BufferedIOBase, check: Callable[[int], None] = lambda _: None
) -> bytes:
    whole = io.BytesIO()
    while block := stream.read(_BLOCK):
        if whole.write(block) and whole.tell() > MAX_TEXT_BYTES:
            raise InputError(f"the text is longer than the limit of {MAX_TEXT_BYTES:,} bytes")
        check(whole.tell())
    return whole.getvalue()


def as_text(data: bytes, encoding: str | None = None) -> Text:
    """The text of a file. A byte-order mark outranks `encoding`, and that a declaration."""
    for magic, what in _FOREIGN.items():
        if re.match(magic, data):
            raise InputError(f"this is {what}")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    data = _in_utf8(data, marked or encoding or _unmarked_encoding(data))
    # Files that were joined end to end have a mark each; DOS ends a file with Ctrl-Z.
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    verbatim = data if re.match(rb"[^\r\n]*+\n", data) else None
    data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n")
    is_changed = data != verbatim
    ended = not data or data.endswith(b"\n")
    text = Text(data if ended else data + b"\n", ended, verbatim if is_changed else None)
    if (zero := data.find(b"\0")) >= 0:
        raise InputError(f"line {text.line(zero)}: a zero byte; the file is damaged or not text")
    return text


def _unmarked_encoding(data: bytes) -> str:
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(1, len(head) // 16, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _XML_ENCODING.match(head)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return "utf-8"


def _in_utf8(data: bytes, encoding: str) -> bytes:
    try:
        return data if codecs.lookup(encoding).name == "utf-8" else data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        with suppress(UnicodeError):  # Some codecs, such as idna, cannot replace.
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"line {line}: not valid {encoding} ({error.reason})") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {encoding!r}; try utf-8, utf-16 or cp1252") from None


def file_bytes(path: str | Path) -> bytes:
    """The decompressed content of a file or, for `-`, of standard input."""
    if str(path) != "-":
        with open(path, "rb") as stream:
            return unpacked(stream)
    if sys.stdin is None:
        raise InputError("it is closed")
    return unpacked(sys.stdin.buffer)


def shown_name(path: str | Path) -> str:
    """What messages call a file."""
    return "standard input" if str(path) == "-" else str(path)


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Turn each failure to read into an `InputError` that names the file."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {shown_name(path)}: {error.strerror or error}") from None
    except MemoryError:
        raise InputError(f"{shown_name(path)}: there is not enough memory to read it") from None
    except InputError as error:
        raise InputError(f"{shown_name(path)}: {error}") from None
