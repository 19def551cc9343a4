"""Measure `gmorph run` on many small models: time, memory, disk, unknown share, and one model more.

python -m benchmarks.scale --sample 1000 --budget 40
python -m benchmarks.scale --budget 2400 --outdir FOLDER
"""

import random
import shutil
import sys
import tempfile
from pathlib import Path

import click

import gmorph
from benchmarks import datasets
from benchmarks.running import gmorph_command, measure, print_answers, write_list
from gmorph.repository.bundled import EXAMPLES


@click.command(help=__doc__)
@click.argument("models", type=click.Path(exists=True, path_type=Path), required=False)
@click.option("--sample", type=int, help="Take so many of the models, at random.")
@click.option("--budget", default=2400.0, show_default=True)
@click.option("--cores", default=2, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--check", default=2000, show_default=True, help="Pairs to decide again, each alone.")
@click.option("--add/--no-add", default=False, help="Then add a model, and time that.")
@click.option("--outdir", type=click.Path(path_type=Path), help="Keep the results here.")
def main(models, sample, budget, cores, seed, check, add, outdir) -> None:
    rng, paths = (
        random.Random(seed),
        sorted((models or datasets.oscillators()).resolve().glob("*.xml")),
    )
    paths = sorted(rng.sample(paths, sample)) if sample else paths
    with tempfile.TemporaryDirectory() as scratch:
        outdir = outdir or Path(scratch, "out")

        def run(chosen: list[Path]) -> None:
            listed = write_list(Path(scratch, "models.txt"), chosen)
            limits = "--cores", cores, "--budget", budget, "--no-text-tables"
            cost = measure(gmorph_command("run", listed, "-o", outdir, *limits))
            size = sum(path.stat().st_blocks * 512 for path in outdir.rglob("*")) / 1e6
            print(f"wall {cost.wall:,.0f} s, CPU {cost.cpu:,.0f} s, peak {cost.megabytes:,.0f} MB")
            print(
                f"disk {size:,.0f} MB; CPU for each pair {cost.cpu / len(chosen) ** 2 * 1e6:.1f} µs"
            )
            print_answers(gmorph.Results(outdir))
            sys.stdout.flush()

        run(paths)
        wrong = _disagreements(gmorph.Results(outdir), rng, check)
        if add:
            print("with one model added:")
            run([*paths, Path(shutil.copy(EXAMPLES / "genes" / "gene_two_stage.xml", scratch))])
    sys.exit(bool(wrong))


def _disagreements(results: gmorph.Results, rng: random.Random, count: int) -> int:
    """Pairs that counting rules out say little, so they are not drawn."""
    wrong = undecided = done = 0
    while done < count:
        pair = rng.sample(results.names, 2)
        if results.decided_by(*pair) != "count":
            done += 1
            stored = results.answer(*pair)
            alone = gmorph.find_reduction(*map(results.graph, pair), timeout=2, best=False).status
            undecided += "unknown" in (stored, alone)
            wrong += {stored, alone} == {"yes", "no"}
            if stored == "yes":
                results.mapping(*pair)  # checked as it is composed
    print(f"of {count:,} pairs decided alone: {wrong} disagree, {undecided} unknown on either side")
    return wrong


if __name__ == "__main__":
    main()
