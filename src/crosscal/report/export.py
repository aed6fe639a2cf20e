"""Tables as CSV and LaTeX, in which names stay text."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from crosscal._utils.text import guarded, p_text
from crosscal._utils.threads import in_threads
from crosscal.results import stored

_SAFE = re.compile("[ -~£€À-ÏÑ-Ýß-ïñ-ýÿĆ-ďĚěĞğİıŁ-ńŇňŐ-œŘ-ťŮ-űŹ-ž]")
_DECADES = np.array([float(f"1e{power}") for power in range(-4, 10)])
_SCALES = np.array([10**power for power in range(13, 0, -1)], float)  # which put ten digits before the point
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_LATEX = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "\n": " ", "\r": " ",
    "-": "{-}", "`": r"\textasciigrave{}", "\u2013": "--",
}  # fmt: skip


def _texts(column: pd.Series, write: Callable[[list[Any]], list[str]], missing: str) -> pa.Array:
    """A column as text. Tables run to millions of rows, so each distinct value is written only once."""
    codes, values = pd.factorize(column)
    return pa.array([*write(values.tolist()), missing], pa.large_string()).take(np.where(codes < 0, len(values), codes))


def _lines(chunk: pd.DataFrame, cells: Callable[[str, pd.Series], pa.Array], separator: str, end: str) -> bytes:
    if chunk.empty:
        return b""
    columns = [cells(str(name), column) for name, column in chunk.items()]
    rows = compute.binary_join_element_wise(*columns, pa.scalar(separator, pa.large_string()))
    whole = pa.LargeListArray.from_arrays([0, len(rows)], rows)
    return b"".join([compute.binary_join(whole, pa.scalar(end, pa.large_string()))[0].as_buffer(), end.encode()])


def _csv_text(value: object) -> str:
    text = guarded(value) if isinstance(value, str) else str(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _printed(column: pd.Series, form: str) -> pa.Array:
    return _texts(column, lambda values: (f"{form} " * len(values) % tuple(values)).split(), "")


def _ten_digits(column: pd.Series) -> pa.Array:
    """As `%.10g` prints. Arrow is faster, and writes the same but for exponents and near ties in rounding."""
    values = column.to_numpy(float, na_value=np.nan)
    plain = (abs(values) >= _DECADES[0]) & (abs(values) < _DECADES[-1])
    values = np.where(plain, values, 1.0)
    scale = _SCALES[_DECADES.searchsorted(abs(values), "right") - 1]
    digits = np.rint(values * scale)
    rest = ~plain | (abs(values * scale - digits) > 0.4999)
    return compute.replace_with_mask(
        pa.array(digits / scale).cast(pa.large_string()), rest, _printed(column[rest], "%.10g")
    )


def csv_pieces(chunks: Iterator[pd.DataFrame], exact: bool = False, threads: int = 1) -> Iterator[bytes]:
    """Write the chunks of a table as CSV.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, as does one that starts with one.
    Numbers have ten digits, or with `exact` all that it takes to read them back.
    """

    def cells(name: str, column: pd.Series) -> pa.Array:
        if column.dtype.kind != "f":
            return _texts(column, lambda values: [*map(_csv_text, values)], "")
        return _printed(column, "%r") if exact else _ten_digits(column)

    first = next(chunks)
    yield (",".join(map(_csv_text, first.columns)) + "\n").encode()
    yield from in_threads(lambda chunk: _lines(chunk, cells, ",", "\n"), chain([first], chunks), threads)


def to_csv(table: pd.DataFrame, exact: bool = False, threads: int = 1) -> bytes:
    return b"".join(csv_pieces(stored.chunks(table), exact, threads))


@lru_cache(maxsize=4096)
def latex_text(text: str) -> str:
    """Escaped for LaTeX. Letters that pdflatex lacks by default are written as their code, so that it still runs."""

    return "".join(_LATEX.get(char) or (char if _SAFE.match(char) else f"{{[}}U+{ord(char):04X}{{]}}") for char in text)


def _latex_cells(name: str, column: pd.Series) -> pa.Array:
    def cell(value: Any) -> str:
        if not isinstance(value, float):
            return latex_text(str(value))
        if name.startswith(("p_", "lra")):
            return latex_text(p_text(value))
        return f"${value:.4g}$".replace("inf", r"\infty")

    return _texts(column, lambda values: [*map(cell, values)], "--")


def _numbered(notes: pd.Series, numbers: dict[str, str]) -> pd.Series:
    """Replace each note by its number. New ones are added to `numbers`."""
    for note in filter(None, notes.unique()):
        numbers.setdefault(note, str(len(numbers) + 1))
    return notes.map(numbers | {"": ""})


def _text_lines(lines: Iterable[str]) -> bytes:
    return "\n".join([*lines, ""]).encode()


def latex_pieces(chunks: Iterator[pd.DataFrame]) -> Iterator[bytes]:
    """Write the chunks of a table as a longtable. Notes are numbered, and follow it."""
    notes: dict[str, str] = {}
    chunks = (own.assign(note=_numbered(own["note"], notes)) if "note" in own else own for own in chunks)
    first = next(chunks)
    align = "".join("r" if pd.api.types.is_numeric_dtype(column) else "l" for _, column in first.items())
    head = " & ".join(latex_text(name.replace("_", " ")) for name in first.columns)
    yield _text_lines([r"% Needs \usepackage{booktabs,longtable}.", rf"\begin{{longtable}}{{{align}}}"])
    yield _text_lines([rf"\toprule {head} \\ \midrule \endhead"])
    for chunk in chain([first], chunks):
        yield _lines(chunk, _latex_cells, " & ", " \\\\\n")
    yield _text_lines([r"\bottomrule", r"\end{longtable}"])
    yield _text_lines(rf"\noindent {number}: {latex_text(note)}\par" for note, number in notes.items())


def to_latex(table: pd.DataFrame) -> bytes:
    return b"".join(latex_pieces(stored.chunks(table)))


def table_files(tables: dict[str, pd.DataFrame], as_latex: list[str]) -> dict[str, bytes]:
    """Give the files of some small tables by their paths."""
    files = {f"tables/{name}.csv": to_csv(table) for name, table in tables.items()}
    return files | {f"tables/{name}.tex": to_latex(tables[name]) for name in as_latex}
