"""The commands, their files and their pictures."""

import csv
import io
import json
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import real
from oracles import chords, circle_points, same_circle

import circseriation as cs
from circseriation import plot
from circseriation.io import writer

WINDS = ",N,S,E,W\nN,0,2,1,1\nS,2,0,1,1\nE,1,1,0,2\nW,1,1,2,0\n"
STAR = "hub\na,1\nb,1,2\nc,1,2,2\nd,2,2,2,2\n"
COMMAND = [sys.executable, "-m", "circseriation"]


def test_order(cli, save):
    status, out, err = cli("order", save(WINDS))
    assert (status, out, err.count("\n")) == (0, "N\nE\nS\nW\n", 1)
    assert "strict" in err and "dissimilarity" in err


def test_every_real_data_set(cli, shared):
    for path in sorted((shared / "real").glob("*/data.csv*")):
        _, options, _ = real.load(path.parent.name)
        flags = ["--metric", options["metric"]] if options["metric"] else []
        status, out, err = cli(
            "order", path, *flags, *["--linear"] * (options["topology"] == "linear")
        )
        truth = pd.read_csv(path.with_name("truth.csv"), dtype={"label": str}, index_col=0)
        assert status == 0 and sorted(out.splitlines()) == sorted(truth.index)
        if path.parent.name == "helm_colours":
            assert "strict" in err and same_circle(
                out.splitlines(), truth.phase.sort_values().index
            )


def test_check(cli, save):
    winds, star = save(WINDS, "winds"), save(STAR, "star")
    assert cli("check", winds)[:2] == (0, "strict: 1 solution\n")
    assert cli("check", winds, "--order", save("W\r\nS\r\nE\r\nN\r\n"))[1].startswith("strict")
    assert cli("check", winds, "--order", save(cli("order", winds, "--format", "csv")[1]))[0] == 0
    assert cli("check", winds, "--as-is")[:2] == (0, "weak: this order is a solution, with ties\n")
    assert cli("check", winds, "--as-is", "--strict")[0] == 1
    assert cli("check", save("1\n1\n1\n1\n1\n1\n"))[1] == "weak: 3 solutions\n"
    status, out, _ = cli("check", star)
    assert status == 1 and out.startswith("neither") and "'hub'" in out
    assert cli("check", star, "--as-is")[1].startswith("neither: seen from 'b'")
    for order in "N\nE\nS\n", "N\nE\nS\nS\n", "N\nE\nS\nX\n":
        assert cli("check", winds, "--order", save(order))[0] == 2


def test_exit_statuses(cli, save):
    assert cli("order", save(STAR), "--method", "pqtree")[0] == 1
    assert cli("order", save(STAR))[0] == 0
    for arguments in (
        [],
        ["order"],
        ["order", "absent.csv"],
        ["order", "."],
        ["order", "x", "--tol=a"],
    ):
        status, _, err = cli(*arguments)
        assert (status, err.count("\n")) == (2, 1)
    assert "examples:" in cli("order", "--help")[1]


def test_demo(cli):
    status, out, _ = cli("demo")
    assert status == 0 and "calendar: 0.0000" in out


def test_outputs(cli, save, tmp_path):
    for matrix, picture, mark in (
        ("m.csv", "p.png", b"PNG"),
        ("m.tsv", "p.svg", b"svg"),
        ("m.npy", "p.pdf", b"PDF"),
    ):
        flags = [
            "-o",
            tmp_path / "o.json",
            "--matrix-out",
            tmp_path / matrix,
            "--plot",
            tmp_path / picture,
        ]
        assert cli("order", save(WINDS), *flags)[:2] == (0, "")
        assert np.asarray(cs.read(tmp_path / matrix))[0].tolist() == [0, 1, 2, 1]
        assert mark in (tmp_path / picture).read_bytes()[:300]
    document = json.loads((tmp_path / "o.json").read_text())
    objects = document.pop("objects")
    assert objects[1] == {"label": "E", "rank": 1, "angle": pytest.approx(np.pi / 2)}
    assert document == {
        "format_version": 1,
        "status": "strict",
        "method": "farthest",
        "topology": "circular",
        "fit": 1,
        "n_orders": 1,
    }


def test_nothing_is_overwritten_by_mistake(cli, save, tmp_path, monkeypatch):
    path, old = save(WINDS, "in.csv"), save("precious", "old.csv")
    (tmp_path / "soft.png").symlink_to(path)
    (tmp_path / "hard.csv").hardlink_to(path)
    for flags in [
        ["-o", path],
        ["--plot", tmp_path / "soft.png"],
        ["--matrix-out", tmp_path / "hard.csv"],
        ["-o", old, "--matrix-out", old],
        ["-o", old, "--plot", tmp_path / "no/such.png"],
        ["-o", old, "--plot", tmp_path / "p.bmp"],
    ]:
        assert cli("order", path, *flags)[0] == 2

    def disk_full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(writer, "write_matrix", disk_full)
    assert cli("order", path, "-o", old, "--matrix-out", tmp_path / "m.csv")[0] == 2
    assert (path.read_text(), old.read_text()) == (WINDS, "precious")
    assert len(list(tmp_path.iterdir())) == 4


def test_labels_stay_text(cli, save, tmp_path):
    labels = ["=SUM(A1)", "@x", r"$\bad{$", "\x1b[31mred", "+cmd", "_hidden"]
    path = save(pd.DataFrame(chords(np.arange(6) / 6), labels, labels).to_csv())
    flags = ["--format", "csv", "--plot", tmp_path / "p.png", "--matrix-out", tmp_path / "m.csv"]
    status, out, _ = cli("order", path, *flags)
    assert (
        status == 0
        and "\x1b" not in out + cli("order", path)[1] + cli("check", path, "--linear")[1]
    )
    for text in out, (tmp_path / "m.csv").read_text():
        assert not any(
            cell.startswith(tuple("=+@")) for row in csv.reader(io.StringIO(text)) for cell in row
        )
    assert [
        x["label"] for x in json.loads(cli("order", path, "--format", "json")[1])["objects"]
    ] == labels


def test_standard_input(save):
    done = subprocess.run([*COMMAND, "order", "-"], input=WINDS, capture_output=True, text=True)
    assert done.stdout == "N\nE\nS\nW\n"
    with open(path := save(WINDS)) as stream:
        done = subprocess.run(
            [*COMMAND, "order", "-", "-o", path], stdin=stream, capture_output=True
        )
    assert done.returncode == 2 and path.read_text() == WINDS


def test_a_closed_pipe_ends_quietly(save):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "order", save(WINDS)], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("n", [1, 2, 6, 3000])
@pytest.mark.parametrize("topology", ["circular", "linear"])
def test_pictures_show_labels_as_text(n, topology, rng):
    labels = [f"$_{{{i}$" for i in range(n)]  # invalid as mathtext
    points = pd.DataFrame(circle_points(rng.random(n) / 3), labels)
    result = cs.seriate(points, metric="euclidean", topology=topology)
    for draw in (
        plot.matrix,
        plot.ring,
        plot.tree,
        plot.profiles,
        lambda r, ax: plot.levels(r, ax=ax),
    ):
        figure, ax = plt.subplots()
        assert draw(result, ax=ax) is ax
        figure.canvas.draw()
        shown = [text.get_text() for text in figure.findobj(plt.Text) if text.get_text() in labels]
        assert (n == 1 or shown) and len(shown) < 200
        plt.close(figure)
