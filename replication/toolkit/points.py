"""Reading a user's digitised points, as plot digitisers and spreadsheets save them."""

import io
import json
import re
import tarfile
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import pandas as pd

from replication.toolkit import sheets
from replication.toolkit._numerals import decimal_mark, is_number, number
from replication.toolkit._point_blocks import Block, filled, split_blocks
from replication.toolkit._point_columns import Known, Layout, find_layout, key

MAX_BYTES = sheets.MAX_BYTES
_MARKS = {"point": ".", "comma": ","}
_UNITS = {"percent": (r"%|per ?cent|\bpct\b", 100), "basis points": (r"\bbps?\b|basis p", 10_000)}
_COLUMNS = ["line", "figure", "panel", "series", "x", "y", "x_name", "y_name"]


def _project(raw: bytes) -> list[sheets.Row] | None:
    """A WebPlotDigitizer project, as JSON or as the archive that holds it, in rows of a table."""
    try:
        if raw[257:262] == b"ustar":
            with tarfile.open(fileobj=io.BytesIO(raw), mode="r:") as archive:
                member = next(m for m in archive if m.name.endswith("wpd.json"))
                raw = raw[member.offset_data : member.offset_data + member.size]
        elif not raw.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{"):
            return None
        project = json.loads(raw)
        datasets = (
            project["datasetColl"] if "datasetColl" in project else project["wpd"]["dataSeries"]
        )
        points = [(d["name"], *point["value"]) for d in datasets for point in d["data"]]
    except (LookupError, RecursionError, StopIteration, TypeError, ValueError, tarfile.TarError):
        raise ValueError("this is not a WebPlotDigitizer project with calibrated axes") from None
    rows = [(n, list(map(str, point))) for n, point in enumerate(points, 1)]
    return [(0, ["series", "x", "y"]), *rows]


def _check_two_columns(block: Block, notes: list[str]) -> None:
    """One column with decimal commas looks like two columns of whole numbers."""
    rows = [filled(cells) for _, cells in block.rows]
    pairs = [cells for cells in rows if len(cells) == 2]
    if block.header or not all(re.fullmatch(r"-?\d+(,\d+)?", ",".join(cells)) for cells in rows):
        return
    padded = any(re.fullmatch(r"0\d+", second) for _, second in pairs)
    if padded or len({first for first, _ in pairs}) < len(pairs):
        raise ValueError(
            f"line {block.rows[0][0]}: this looks like one column with decimal commas, but a "
            "point needs x and y. If it is two columns, add a header x,y"
        )
    notes.append(
        "warning: every cell is a whole number; this may be one column with decimal commas"
    )


def _described(block: Block, column: int) -> str:
    name = block.name(column)
    return f"column {column + 1}" + (f" ({name[:40]!r})" if name else "")


def _report(block: Block, layout: Layout, names: list[str]) -> Iterator[str]:
    """Which columns were taken for what, and which of the others may hide a second curve."""
    parts = [f"{role} from {_described(block, column)}" for role, column in layout.naming.items()]
    for name, (_, x, y) in zip(names, layout.curves, strict=True):
        curve = f"for {name[:40]!r}, " if name else ""
        parts.append(f"{curve}x from {_described(block, x)} and y from {_described(block, y)}")
    parts += [f"ignored {_described(block, column)}" for column in layout.ignored]
    yield "points: " + "; ".join(parts)
    for column in layout.ignored if "series" not in layout.naming else ():
        counts = Counter(block.column(column))
        if len(counts) > 1 and min(counts.values()) > 1 and "" not in counts:
            yield f"warning: if {_described(block, column)} tells curves apart, name it series"


def _restarts(points: pd.DataFrame) -> Iterator[str]:
    """Where x starts again in an unnamed curve that otherwise rises, two curves may be merged."""
    for _, curve in points[points.series == ""].groupby("panel"):
        steps = curve.x.diff()
        if (steps < 0).sum() < len(curve) / 3:
            for line in curve.line[steps < (curve.x.min() - curve.x.max()) / 2][:3]:
                yield f"warning: line {line} may start another curve; if so, add a series column"


def _records(block: Block, layout: Layout, names: list[str]) -> Iterator[tuple]:
    taken = [column for _, x, y in layout.curves for column in (x, y)]
    width = max([*taken, *layout.naming.values(), len(block.header) - 1]) + 1
    for line, cells in block.rows:
        if block.header and any(cells[width:]):
            raise ValueError(f"line {line}: {len(cells)} cells, but {width} columns were expected")
        cells = [*cells, *[""] * (width - len(cells))]
        named = {role: cells[column] for role, column in layout.naming.items()}
        for name, (_, x, y) in zip(names, layout.curves, strict=True):
            shared_x = taken.count(x) > 1
            if len(layout.curves) > 1 and _blank(cells[y]) and (shared_x or _blank(cells[x])):
                continue  # this curve has no point in this row
            if name and not cells[y] and is_number(cells[x]) and len(block.header) > 2:
                continue
            for axis, cell in ("x", cells[x]), ("y", cells[y]):
                if not is_number(cell):
                    found = f"{cell[:40]!r}, not a plain number" if cell else "missing"
                    raise ValueError(f"line {line}: {axis} is {found}")
            where = named.get("figure", ""), named.get("panel", ""), named.get("series", name)
            yield line, *where, cells[x], cells[y], block.name(x), block.name(y)


def _blank(cell: str) -> bool:
    return cell.casefold() in ("", "na", "nan", "n/a", "#n/a", "-")


def _curve_names(block: Block, layout: Layout, blocks: list[Block], known: Known) -> list[str]:
    """From the header; or, with a block for each curve, from whatever differs between blocks."""
    (name, _, y), title = layout.curves[0], " ".join(filled(block.above))
    if len(layout.curves) > 1 or name:
        return [name for name, _, _ in layout.curves]
    if len({other.name(y) for other in blocks}) > 1:
        return [block.name(y)]
    titled = len(blocks) > 1 and all(filled(other.above) for other in blocks)
    return [title if titled or (known.title(title)) else ""]


def _read(delimiter: str, rows: list[sheets.Row], known: Known, notes: list[str]) -> pd.DataFrame:
    """Every point, with its numbers still as text."""
    blocks = split_blocks(rows, delimiter == " ", known.axis, notes)
    records: list[tuple] = []
    for block in blocks:
        if delimiter == ",":
            _check_two_columns(block, notes)
        longer = all(len(cells) == len(block.header) + 1 for _, cells in block.rows)
        if longer and block.column(0) == [str(n + 1) for n in range(len(block.rows))]:
            block.header = ["", *block.header]  # R leaves the row numbers without a name
        layout = find_layout(block, known)
        names = _curve_names(block, layout, blocks, known)
        records += _records(block, layout, names)
        notes += _report(block, layout, names)
    if len(blocks) > 1 and not any(record[3] for record in records):
        notes.append(f"warning: the {len(blocks)} blocks have no names, and count as one curve")
    if not records:
        raise ValueError("it has no points")
    table = pd.DataFrame(records, columns=_COLUMNS)
    ours = {name: known.curve(name) or name for name in set(table.series)}
    return table.assign(series=table.series.map(ours))


def _unit(label: str) -> str:
    return next((unit for unit, (sign, _) in _UNITS.items() if re.search(sign, label, re.I)), "")


def _in_our_units(table: pd.DataFrame, axis: str, known: Known, notes: list[str]) -> pd.Series:
    """The factor for each point whose header or cell states a unit that our axis does not have."""
    stated = table[f"{axis}_name"].where(~table[axis].str.endswith("%"), "%")
    stated = stated.map({name: "" if known.curve(name) else _unit(name) for name in set(stated)})
    factor = pd.Series(1.0, table.index)
    for (panel, unit), rows in table.groupby([table.panel, stated]):
        labels = [pair for name, pair in known.axes.items() if not panel or key(name) == key(panel)]
        ours = {_unit(pair["xy".index(axis)]) for pair in labels} or {""}
        if unit and len(ours) > 1:
            raise ValueError(f"{axis} is in {unit}, and the panels' units differ; give --panel")
        if unit and (own := ours.pop()) != unit:
            factor[rows.index] = ratio = _UNITS.get(own, ("", 1))[1] / _UNITS[unit][1]
            notes.append(f"points: {axis} is in {unit}, so it was multiplied by {ratio:g}")
    return factor


def _chosen(table: pd.DataFrame, role: str, wanted: str | None, notes: list[str]) -> pd.DataFrame:
    """The panel or the curve asked for, if the file holds it among others."""
    kept = table[role].map(key).isin([key(wanted or ""), ""])
    if not wanted or kept.all() or not kept.any():
        return table
    left = ", ".join(repr(name[:40]) for name in table[role][~kept].unique())
    notes.append(f"points: took the {role} {wanted!r}, and left {left}")
    return table[kept]


def read_points(
    path: Path | str,
    figure: str | None = None,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    axes: Mapping[str, tuple[str, str]] | None = None,
    curves: Collection[str] = (),
    panel: str | None = None,
    series: str | None = None,
) -> pd.DataFrame:
    """Points with columns ``line``, ``panel``, ``series``, ``x`` and ``y``; names may be empty.

    If the file has a ``figure`` column, only the rows of ``figure`` are read; ``panel`` and
    ``series`` choose likewise. ``decimal`` is "point" or "comma". ``axes`` gives each panel's x
    and y labels, and ``curves`` the figure's series, so that columns can be known by those names.
    ``attrs["notes"]`` lists which columns were taken for what, and any doubt. An ambiguous or
    broken file raises ``ValueError`` naming line and cause.
    """
    labels = {n: pair for n, pair in (axes or {}).items() if not panel or key(n) == key(panel)}
    known = Known(labels, set(curves))
    notes: list[str] = []
    try:
        raw = sheets.contents(path)
        project = _project(raw)
        delimiter, rows = ("", project) if project else sheets.rows_of(raw, encoding, known.title)
        table = _read(delimiter, rows, known, notes)
        if figure is not None:
            named = table.figure.str.casefold().replace(r"^fig(ure|\.)? *|[.,]0+$", "", regex=True)
            if (table := table[named.isin(["", figure])]).empty:
                raise ValueError(f"it holds no points for figure {figure}")
        table = _chosen(_chosen(table, "panel", panel, notes), "series", series, notes)
        texts = {axis: list(zip(table.line, table[axis], strict=True)) for axis in "xy"}
        usual = "," if delimiter == ";" else "."
        mark = _MARKS[decimal] if decimal else decimal_mark(sorted(texts["x"] + texts["y"]), usual)
        values = {
            axis: _in_our_units(table, axis, known, notes) * [number(*t, mark) for t in texts[axis]]
            for axis in "xy"
        }
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    points = table[["line", "panel", "series"]].assign(**values).reset_index(drop=True)
    points.attrs["notes"] = list(dict.fromkeys([*notes, *_restarts(points)]))
    return points
