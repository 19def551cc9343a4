"""Exit statuses stay true when standard output or error cannot be written."""

import os
import subprocess
import sys

import pytest

from tests.conftest import ROOT

MODEL = ROOT / "examples" / "epidemics" / "sir.xml"
# The command `graph` is replaced by a line of Python.
STAND_IN = """
import os, sys, click
from gmorph.cli import main
main._command = lambda name, line=sys.argv.pop(): click.Command(name, callback=lambda: exec(line))
main.main()
"""
FAULTS = {
    "pipe": (141, ""),
    "full": (2, "error: standard output: No space left on device\n"),
    "closed": (2, "error: standard output: Bad file descriptor\n"),
}


def spoil(descriptor, fault):
    if fault == "closed":
        os.close(descriptor)
    elif fault == "full":
        os.dup2(os.open("/dev/full", os.O_WRONLY), descriptor)
    elif fault == "pipe":
        reader, writer = os.pipe()
        os.dup2(writer, descriptor)
        os.close(reader)


def run(arguments, output=None, messages=None):
    start = ["-c", STAND_IN, "graph"] if isinstance(arguments, str) else ["-m", "gmorph"]
    return subprocess.run(
        [sys.executable, *start, *([arguments] if isinstance(arguments, str) else arguments)],
        preexec_fn=lambda: (spoil(1, output), spoil(2, messages)),
        capture_output=True,
        text=True,
        check=False,
        timeout=60,
    )


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize(
    "command",
    [
        ["--help"],
        ["diff", MODEL, MODEL.with_stem("sirs")],
        "print('left for the last flush')",
        "print('no'); sys.exit(1)",
        "while True: click.echo('endless')",
        "import rich; rich.print('yes')",
    ],
    ids=["help", "diff", "flush", "no", "endless", "rich"],
)
def test_lost_output_is_neither_yes_nor_no(command, fault):
    done = run(command, output=fault)
    assert (done.returncode, done.stderr) == FAULTS[fault]


@pytest.mark.parametrize("fault", FAULTS)
def test_lost_messages_change_no_status(fault):
    for status in (0, 1):
        done = run(f"click.echo('hm', err=True); print('it'); sys.exit({status})", messages=fault)
        assert (done.returncode, done.stdout) == (status, "it\n")
    for failing in (["graph", "absent.xml"], ["--absent"], "1 / 0"):
        assert run(failing, messages=fault).returncode == 2
    assert run(["--version"], fault, fault).returncode == FAULTS[fault][0]


def test_no_file_takes_the_place_of_a_closed_descriptor():
    assert run("sys.exit(os.open(os.devnull, os.O_RDONLY))", "closed", "closed").returncode > 2


def test_another_broken_pipe_is_an_error():
    done = run("reader, writer = os.pipe(); os.close(reader); os.write(writer, b'x')")
    assert (done.returncode, done.stderr) == (2, "error: [Errno 32] Broken pipe\n")
