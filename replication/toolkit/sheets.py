"""The cells of a text table or a workbook, as editors and spreadsheets save them."""

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from replication.toolkit._numerals import is_number

MAX_BYTES = 10_000_000
_MAX_UNPACKED = 5 * MAX_BYTES
_DELIMITERS = "\t;,| "
_COMMENT = re.compile(r"\s*#(?![^\sa-z,;]*\s*[,;\t]\s*[+-]?\d)")  # but not "#DIV/0!,0.5"
_UNSPLIT = re.compile(r"[\d.,eE+-]*\d[\s;|]+[+-]?\d[\d.,eE\s;|+-]*")
_MARKUP = re.compile(r'\s*("?sep=."?|```\w*|[|: ]*---[-|: ]*)\s*')  # of Excel, and of Markdown
_SAMPLE = 200  # lines that decide the delimiter

Row = tuple[int, list[str]]  # a line's number and its cells


def contents(path: Path | str) -> bytes:
    """A file's bytes, unless it is past the limit on size."""
    with open(path, "rb") as file:
        raw = file.read(MAX_BYTES + 1)
    if len(raw) > MAX_BYTES:
        raise ValueError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    return raw


def _decode(raw: bytes, encoding: str | None) -> str:
    if encoding:
        try:
            return raw.decode(encoding)
        except LookupError:
            raise ValueError(f"encoding={encoding}: not a text encoding") from None
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return raw.decode("utf-32")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16")
    if raw.count(0) > len(raw) / 4:  # UTF-16 with no mark: digits have a zero in one half
        return raw.decode("utf-16-be" if raw[::2].count(0) > raw[1::2].count(0) else "utf-16-le")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        # Code pages agree on digits. A name that is misread matches no curve, and is reported.
        return raw.decode("cp1252", errors="replace")


def _tidy(text: str) -> str:
    """Undo what editors add: typographic signs, hard spaces, invisible marks, odd line ends."""
    # Normalising would turn 10³ into 103.
    text = re.sub(r"(?<=\d)(?=[⁺⁻⁰¹²³⁴-⁹])", "^", re.sub(r"(?<=[0-9])(?=[₀-₉])", "_", text))
    swaps = {"−": "-", "–": "-", "“": '"', "”": '"', "\ufeff": "", "\u200b": "", "\x1a": ""}
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans(swaps))
    return re.sub(r"\r+\n|\r", "\n", text)


def _split(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    """Rows that hold something. No cell spans lines, so a stray quote spoils only its own."""
    rows = []
    for number, line in lines:
        line = " ".join(line.split()) if delimiter == " " else line
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise ValueError(f"line {number}: {error}") from None
        if any(cells := [cell.strip() for cell in cells]):
            rows.append((number, cells))
    return rows


def _fit(lines: list[tuple[int, str]], delimiter: str) -> tuple[int, int]:
    """How many rows a delimiter cuts cleanly around a number, and then how many it cuts at all."""
    rows = [cells for _, cells in _split(lines, delimiter) if len(cells) > 1]
    needed = 2 if delimiter == " " else 1  # a title such as "Figure 7" has spaces too
    clean = sum(
        sum(map(is_number, cells)) >= needed
        and not any(_UNSPLIT.fullmatch(cell) and not is_number(cell) for cell in cells)
        and not (delimiter == " " and any(cell.endswith((",", ";")) for cell in cells))
        for cells in rows
    )
    return clean, len(rows) * (delimiter != " " and not clean)


def _text_rows(text: str, is_title: Callable[[str], object]) -> tuple[str, list[Row]]:
    """Comments are dropped, except those that are titles: each becomes a row of one cell."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    comments = {n: line.strip("# \t") for n, line in lines if _COMMENT.match(line)}
    titles = [(n, [text]) for n, text in comments.items() if is_title(text)]
    lines = [(n, line) for n, line in lines if n not in comments and not _MARKUP.fullmatch(line)]
    delimiter = max(_DELIMITERS, key=lambda d: _fit(lines[:_SAMPLE] + lines[-_SAMPLE:], d))
    return delimiter, sorted(_split(lines, delimiter) + titles)


def _cell_text(cell: Any) -> str:
    if isinstance(cell.value, int | float) and "%" in cell.number_format.split('"')[0]:
        return f"{cell.value * 100:.15g}%"  # as the sheet shows it
    return "" if cell.value is None else _tidy(str(cell.value)).strip()


def _workbook_rows(raw: bytes) -> list[Row]:
    import openpyxl  # slow to import

    sheets = {}
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED:
                raise ValueError(f"it unpacks to over {_MAX_UNPACKED // 10**6} MB")
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = enumerate(([_cell_text(cell) for cell in row] for row in sheet.rows), 1)
                sheets[sheet.title] = [(n, cells) for n, cells in rows if any(cells)]
    except Exception as error:  # a damaged workbook can raise nearly anything
        cause = f"this is not a readable .xlsx workbook ({error})"
        raise ValueError(f"{cause}; save the sheet as CSV") from None
    numeric = [t for t, rows in sheets.items() if any(is_number(c) for _, r in rows for c in r)]
    if len(numeric) > 1:
        names = ", ".join(map(repr, numeric))
        raise ValueError(f"the workbook has numbers on several sheets ({names}); keep one")
    return sheets[numeric[0]] if numeric else max(sheets.values(), key=len, default=[])


def rows_of(
    raw: bytes, encoding: str | None, is_title: Callable[[str], object] = lambda _: False
) -> tuple[str, list[Row]]:
    """The delimiter, which is empty for a workbook, and the rows."""
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old or encrypted workbook; save the sheet as .xlsx or CSV")
    if raw.startswith((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"%PDF", b"\x1f\x8b")):
        raise ValueError("this is a picture, a PDF or an archive, not a table")
    if raw.startswith(b"PK\x03\x04"):
        delimiter, rows = "", _workbook_rows(raw)
    else:
        delimiter, rows = _text_rows(_tidy(_decode(raw, encoding)), is_title)
    if not rows:
        raise ValueError("the file is empty")
    return delimiter, rows


def read_rows(path: Path | str, encoding: str | None = None) -> list[Row]:
    """The line number and the cells of each row that holds something, in a CSV or .xlsx file."""
    try:
        return rows_of(contents(path), encoding)[1]
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
