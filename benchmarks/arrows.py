"""How honest and how complete the strong arrows of a finished run are."""

import re
from pathlib import Path

import click
import networkx as nx

from gmorph.files.tables import read_tsv
from gmorph.repository.results import Results

# Only this benchmark knows such words; the product must do without them.
_DEAD = re.compile(r"(?i)dead|death|deceased|died|fatal|extinct|mortal")
_SUSCEPTIBLE = re.compile(r"(?i)suscept")


def called(graph: nx.DiGraph, pattern: re.Pattern[str]) -> set[str]:
    species = ((v, data) for v, data in graph.nodes(data=True) if data["label"] == "species")
    return {v for v, data in species if pattern.search(f"{v} {data['name']}")}


@click.command(help=__doc__)
@click.argument("outdir", type=click.Path(path_type=Path))
def main(outdir: Path) -> None:
    results, rows = Results(outdir), list(read_tsv(outdir / "reductions.tsv"))
    strong = [row for row in rows if row["strong"] == "yes"]
    chances = [float(row["chance_upper"]) for row in strong if row["chance_upper"]]
    print(f"{len(strong):,} strong, {sum(row['strong'] == 'unknown' for row in rows):,} unknown")
    print(f"  with a best mapping: {sum(row['best_mapping'] == 'yes' for row in strong):,}")
    print(
        f"  with a chance: {len(chances):,}, of which {sum(c < 1 for c in chances):,} end below 1"
    )
    arrows = revived = 0
    for row in strong:
        source, target = results.graph(row["source"]), results.graph(row["target"])
        if (dead := called(source, _DEAD)) and called(source, _SUSCEPTIBLE):
            mapping = results.best_mapping(row["source"], row["target"])
            living = {mapping[v] for v in dead & mapping.keys()} - called(target, _DEAD)
            arrows, revived = arrows + 1, revived + bool(living)
            for x in living:
                print(f"  {row['source']} to {row['target']}: {target.nodes[x]['name']}")
    print(
        f"{revived} of {arrows} strong arrows from an epidemic model make its dead a living class"
    )


if __name__ == "__main__":
    main()
