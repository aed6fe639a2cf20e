import bz2
import gzip
import io
import lzma
import pickle
import tracemalloc

import numpy as np
import pytest
from scipy.io import netcdf_file, savemat

import crosscal
from crosscal import InputError
from crosscal.io.reader import read_archive
from crosscal.io.tables import cells
from crosscal.io.tables.files import load

from support import tidy, workbook, zipped

TEXT = tidy(6).to_csv(index=False).encode()


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_a_small_packed_file_needs_little_memory(tmp_path, packer):
    (path := tmp_path / "packed").write_bytes(packed := packer.compress(TEXT))
    tracemalloc.start()
    try:
        assert load(path).data == TEXT
        assert tracemalloc.get_traced_memory()[1] < 50 * 2**20
    finally:
        tracemalloc.stop()
    path.write_bytes(packed[:-20])
    with pytest.raises(InputError, match="Cannot read"):
        load(path)


def test_a_workbook_is_parsed_once(tmp_path, monkeypatch):
    frame, calls, parse = tidy(6), [], cells._workbook
    (path := tmp_path / "book.xlsx").write_bytes(workbook({"Data": [list(frame), *frame.to_numpy().tolist()]}))
    monkeypatch.setattr(cells, "_workbook", lambda *given: calls.append(parse(*given)) or calls[-1])
    assert read_archive(path).panels and [name for sheets in calls for name in sheets] == ["Data"]


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def netcdf():
    file = netcdf_file(buffer := io.BytesIO(), "w")
    file.createDimension("time", 2)
    file.flush()
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), r"R data file \(RData\).*load\(\).*write.csv"),
        (bz2.compress(b"RDX2\nX\n\0\0\0\2"), "R data file"),
        (lzma.compress(b"X\n\0\0\0\3\0\4\3\1"), r"R data file \(RDS\).*readRDS"),
        (gzip.compress(netcdf()), "NetCDF.*Unpack"),
        (gzip.compress(b"\x89HDF\r\n\x1a\n\0"), "NetCDF-4 or HDF5"),
        (written(lambda file: savemat(file, {"x": 1})), "MATLAB"),
        (written(tidy(2).to_stata), "Stata"),
        (written(lambda file: np.save(file, [1])), "NumPy"),
        (pickle.dumps([1]), "pickle"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_foreign_formats_are_named(tmp_path, content, message):
    (path := tmp_path / "forecasts.csv").write_bytes(content)
    with pytest.raises(InputError, match=f"forecasts.csv is .*{message}"):
        read_archive(path)


def test_an_opendocument_sheet_is_read(tmp_path):
    def row(*cells):
        kinds = ('"string"' if isinstance(cell, str) else f'"float" office:value="{cell}"' for cell in cells)
        pairs = zip(kinds, cells, strict=True)
        inner = (f"<table:table-cell office:value-type={k}><text:p>{c}</text:p></table:table-cell>" for k, c in pairs)
        return f"<table:table-row>{''.join(inner)}</table:table-row>"

    rows = row("period", "mean", "sd", "observed") + row(1, 0, 1, 0.5) + row(2, 0, 1, -0.25)
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>',
    }
    (tmp_path / "a.ods").write_bytes(zipped(members))
    assert crosscal.read(tmp_path / "a.ods").to_frame()["observed"].tolist() == [0.5, -0.25]
