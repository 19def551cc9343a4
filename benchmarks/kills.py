"""Kill `gmorph run` at random moments, repeat the command, and see that nothing is lost.

python -m benchmarks.kills --kills 20
"""

import argparse
import os
import random
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from benchmarks import datasets
from benchmarks.running import gmorph_command, measure, searches, statuses, write_list
from gmorph.repository.results import UNKNOWN

# How each is sent, and what.
KILLS = {
    "kill -9 of every process": (os.killpg, signal.SIGKILL),
    "kill -9 of the main process": (os.kill, signal.SIGKILL),
    "Ctrl-C": (os.killpg, signal.SIGINT),
    "kill of the main process": (os.kill, signal.SIGTERM),
}


def start(command: list[str]) -> subprocess.Popen[bytes]:
    quiet = subprocess.DEVNULL
    return subprocess.Popen(command, start_new_session=True, stdout=quiet, stderr=quiet)


def kill(run: subprocess.Popen[bytes], how: str) -> None:
    """Returns as soon as the main process has ended. Its jobs must end by themselves."""
    send, number = KILLS[how]
    with suppress(ProcessLookupError):
        send(run.pid, number)
    run.wait(60)


def faults(outdir: Path, stored_before: set, undisturbed: dict) -> Iterator[str]:
    """What is wrong with a run that has finished after some kills."""
    stored = searches(outdir)
    if lost := stored_before - set(stored):
        yield f"{len(lost)} stored answers were lost or changed"
    decided = Counter(answer[:2] for answer in stored if answer.status != UNKNOWN)
    if repeated := sum(count > 1 for count in decided.values()):
        yield f"{repeated} pairs were decided twice"
    final = statuses(outdir)
    if different := sum(final.get(pair) != status for pair, status in undisturbed.items()):
        yield f"{different} final answers differ from those of an undisturbed run"
    verified = subprocess.run(gmorph_command("verify", outdir), capture_output=True, check=False)
    if verified.returncode:
        yield (verified.stdout + verified.stderr).decode()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument(
        "--vertices",
        type=int,
        default=16,
        help="use the classic models of up to this size; all their pairs should get decided",
    )
    parser.add_argument(
        "--engine", default="cpsat", help="with the slow engine, more kills land in a search"
    )
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    rng = random.Random(options.seed)
    with tempfile.TemporaryDirectory() as scratch:
        listed = write_list(Path(scratch, "models.txt"), _small_models(options.vertices))
        command = gmorph_command(
            "run",
            listed,
            "--cores",
            options.cores,
            "--engine",
            options.engine,
            "--budget",
            300,
            "-o",
        )
        duration = measure([*command, f"{scratch}/undisturbed"]).wall
        undisturbed = statuses(Path(scratch, "undisturbed"))
        print(f"undisturbed: {duration:.0f} s, {dict(Counter(undisturbed.values()))}")

        kills, runs, found = 0, 0, []
        while kills < options.kills:
            outdir, stored = Path(scratch, f"killed-{runs}"), set()
            while kills < options.kills:
                how, moment = rng.choice(list(KILLS)), rng.uniform(0, duration * 0.6)
                run = start([*command, str(outdir)])
                with suppress(subprocess.TimeoutExpired):
                    if run.wait(moment):
                        found.append(f"a resumed run exited with {run.returncode}")
                    break
                kill(run, how)
                kills += 1
                stored |= set(searches(outdir))
                print(f"{kills}: {how} at {moment:.1f} s; {len(stored):,} answers stored")
            measure([*command, str(outdir)])
            found += faults(outdir, stored, undisturbed)
            runs += 1
    print(*found, f"{kills} kills in {runs} runs: {len(found)} faults", sep="\n")
    sys.exit(1 if found else 0)


def _small_models(vertices: int) -> list[Path]:
    paths = datasets.model_paths("classic")
    graphs = datasets.load_graphs("classic")
    return [paths[model] for model, graph in graphs.items() if len(graph) <= vertices]


if __name__ == "__main__":
    main()
