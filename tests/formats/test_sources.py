"""Files in all their wrappings, pipes, Python objects and the limits."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import subprocess
import sys
import tarfile
import threading
import tracemalloc

import networkx as nx
import numpy as np
import pytest

from diversecli import InputError, UsageError
from diversecli.plugin import Clock, Instance, SetFamily, Stopped
from diversecli.reading import limits, repeats, stored

TEXT = "Zoë Bo\nBo €\n"
SETS = "Bo-Zoë Bo-€"
COMPRESSORS = gzip.compress, bz2.compress, lzma.compress
needs_pipes = pytest.mark.skipif(sys.platform != "linux", reason="uses named pipes and /dev/fd")


def test_a_file_is_recorded_as_it_is_stored(read, tmp_path):
    path = tmp_path / "graph.txt"
    path.write_bytes(gzip.compress(TEXT.encode()))
    instance = read.load(path)
    assert (instance.path, instance.format, read.spelled(instance)) == (str(path), "edgelist", SETS)
    assert instance.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    instance = read(TEXT.encode(encoding))
    assert read.spelled(instance) == SETS
    assert len(instance.notes) == (encoding == "cp1252")


def test_files_joined_end_to_end(read):
    assert read.spelled(read("Zoë Bo\n".encode("latin-1") + TEXT.encode("utf-8-sig") + b"\x1a")) == SETS
    for compress in COMPRESSORS:
        assert read.spelled(read(compress(b"1 2\n") + compress(b"2 3\n"))) == "1-2 2-3"


def test_xml_may_declare_its_encoding(read):
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Łódź"/></graph></graphml>'
    assert read(text.encode("iso-8859-2")).labels == ["Łódź"]


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_a_broken_archive_is_refused(read, compress):
    data = compress(b"1 2\n" * 100)
    assert "cut off" in read.refusal(data[:-5])
    flipped = data[:-4] + bytes([data[-4] ^ 0xFF]) + data[-3:]  # in the checks at the end
    assert "damaged" in read.refusal(flipped)
    assert "damaged" in read.refusal(data + flipped)


def test_what_is_not_text_is_refused(read):
    assert "empty" in read.refusal(b"")
    assert "empty" in read.refusal(gzip.compress(b" \n"))
    assert "binary" in read.refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    assert "binary" in read.refusal(bytes(range(1, 256)))
    assert "save the sheet as CSV" in read.refusal(b"PK\3\4abc")
    assert "UTF-16" in read.refusal(TEXT.encode("utf-16")[:-1])
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.gr"))
    assert "tar archive" in read.refusal(packed.getvalue())


def test_what_is_not_a_file_is_refused(read, tmp_path):
    for path, cause in (tmp_path, "folder"), (tmp_path / "gone", "no such file"), ("", "no such file"):
        with pytest.raises(InputError, match=cause):
            read.load(path)
    assert "\x1b" not in read.refusal(b"", name="\x1b[2J")


def test_an_unknown_format_lists_the_known(read):
    with pytest.raises(UsageError, match="pace, dimacs"):
        read(TEXT, format="nope")


def test_standard_input(read, monkeypatch, tmp_path):
    (tmp_path / "in").write_bytes(bz2.compress(TEXT.encode()))
    with (tmp_path / "in").open() as real:
        for stdin in real, io.TextIOWrapper(io.BytesIO(TEXT.encode())):
            monkeypatch.setattr(sys, "stdin", stdin)
            assert read.spelled(read.load("-")) == SETS
    assert read.refusal("1\n", name="-").startswith("standard input, line 1: ")


@needs_pipes
def test_pipes(read, tmp_path):
    reading, writing = os.pipe()
    os.write(writing, TEXT.encode())
    os.close(writing)
    assert read.spelled(read.load(f"/dev/fd/{reading}")) == SETS
    os.close(reading)
    os.mkfifo(fifo := tmp_path / "fifo")
    threading.Thread(target=fifo.write_bytes, args=[TEXT.encode()], daemon=True).start()
    assert read.spelled(read.load(fifo)) == SETS


@needs_pipes
def test_a_pipe_without_a_writer_does_not_outlast_the_clock(read, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    with pytest.raises(Stopped):
        read.load(tmp_path / "fifo", clock=Clock(steps=2))


def test_an_endless_source_does_not_outlast_the_clock(read):
    with pytest.raises(Stopped):
        read.load(iter(list, None), "hs", clock=Clock(steps=5))


def test_a_networkx_graph_keeps_its_nodes(read):
    graph = nx.MultiGraph([((0, 1), "1"), ("1", (0, 1)), (1, 1)])
    graph.add_node(frozenset())
    instance = read.load(graph, multigraph=True)
    assert instance.labels == [(0, 1), "1", 1, frozenset()]
    assert (list(instance.sets), list(instance.doubled)) == ([(0, 1), (2,)], [(0, 1)])
    assert not len(read.load(graph).doubled)
    assert len(read.load(graph.edges()).sets) == 2


def test_sets_keep_their_labels_in_a_fixed_order(read):
    instance = read.load(iter([{"c", "a", "b"}, [], ("b", "a", "c", "a")]), "hs")
    assert (instance.labels, list(instance.sets)) == (["a", "b", "c"], [(0, 1, 2), ()])
    assert [type(v) for v in read.load(np.array([[5, 7]])).labels] == [int, int]
    assert read.load([], "hs").size == 0
    assert read.load(instance, "hs") is instance


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ([[1, 2, 3]], "diverse hs"),
        (Instance("abc", SetFamily.of([[0, 1, 2]])), "diverse hs"),
        (["ab"], "not a set"),
        ([1, 2], "not a set"),
        ([[1, [2]]], "unhashable"),
        ({1: [2]}, "dict"),
        (None, "pass a path"),
    ],
)
def test_unsuitable_objects_are_refused(read, source, cause):
    with pytest.raises(InputError, match=cause):
        read.load(source)


def test_sets_with_one_hash_are_still_told_apart(read, monkeypatch):
    monkeypatch.setattr(repeats, "_hashes", lambda sets: np.zeros(len(sets), np.uint64))
    assert list(read.load([[0, 1], [2], [1, 2], [2], [1, 0], [2, 1]]).sets) == [(0, 1), (2,), (1, 2)]


@pytest.mark.parametrize(
    ("limit", "text", "cause"),
    [
        ("MAX_BYTES", b"1 2\n" * 30, "100 bytes"),
        ("MAX_BYTES", gzip.compress(b"1 2\n" * 30), "100 bytes"),
        ("MAX_EDGES", b"1 2\n" * 101, "100 lines"),
        ("MAX_VERTICES", " ".join(map(str, range(101))), "101 vertices"),
        ("MAX_VERTICES", " ".join(f"x{v}" for v in range(101)), "101 vertices"),
        ("MAX_LINE", b"1 " * 60, "line 1: the line is longer"),
    ],
)
def test_limits(read, monkeypatch, limit, text, cause):
    monkeypatch.setattr(limits, limit, 100)
    assert cause in read.refusal(text, "hs")


@pytest.mark.parametrize("mark", "c#%")
def test_a_comment_may_be_longer_than_any_other_line(read, monkeypatch, mark):
    monkeypatch.setattr(limits, "MAX_LINE", 100)
    monkeypatch.setattr(stored, "CHUNK", 32)
    comment = f"{mark} {'x' * 500}"
    assert read.spelled(read(f"{comment}\np td 2 1\n{comment}\n1 2\n{comment}")) == "1-2"
    assert "line 4" in read.refusal(f"{comment}\np td 2 1\n{comment}\n1 3\n")


def test_a_bomb_is_refused_in_little_memory(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**25)
    monkeypatch.setattr("diversecli.reading.text._KEPT_CHARACTERS", 2**20)
    bomb = gzip.compress(b"1 2\n" * 2**18) * 64
    tracemalloc.start()
    try:
        assert "limit" in read.refusal(bomb)
        assert tracemalloc.get_traced_memory()[1] < 2**23
    finally:
        tracemalloc.stop()


def test_the_formats_import_no_library_until_a_file_needs_it():
    code = (
        "import sys, diversecli.plugin; before = set(sys.modules); import diverse_formats; "
        "print([name for name in set(sys.modules) - before if not name.startswith('diverse_formats')])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
