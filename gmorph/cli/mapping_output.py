"""How `reduce` and `mapping` show a reduction."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.lines import print_lines

if TYPE_CHECKING:
    import networkx as nx

    from gmorph.reductions.chance.trials import Significance
    from gmorph.reductions.reduction import Reduction

EXIT_STATUS = {"yes": 0, "no": 1, "unknown": 3}
_VERBS = {"yes": "reduces to", "no": "does not reduce to", "unknown": "may or may not reduce to"}


def _check_picture(_context: click.Context, _option: object, path: Path | None) -> Path | None:
    """Refuse a picture that cannot be written before the search, not after it."""
    if path is not None:
        from gmorph.report.pictures.drawing import check_picture_path

        check_picture_path(path)
        if not path.parent.is_dir():
            raise click.BadParameter(f"there is no folder {path.parent}")
    return path


draw_option = click.option(
    "--draw",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    callback=_check_picture,
    help="Draw both graphs side by side with the mapping, as .svg, .png or .pdf.",
)


def headline(answer: "Reduction", source: object, target: object, relation: str) -> list[str]:
    how = relation + (f", decided by {answer.decided_by}" if answer.decided_by else "")
    first = f"{answer.status}: {source} {_VERBS[answer.status]} {target} ({how})"
    return [first, f"reason: {answer.reason}"] if answer.reason else [first]


def details(answer: "Reduction") -> Iterator[str]:
    if answer.mapping is not None:
        yield from ("", "mapping:")
        yield from (f"  {vertex} -> {image}" for vertex, image in answer.mapping.items())
        yield from ("", "operations:")
        yield from [f"  {operation}" for operation in answer.operations] or ["  none"]


def print_answer(
    answer: "Reduction", source: object, target: object, relation: str, as_json: bool, **more: Any
) -> None:
    if not as_json:
        print_lines(*headline(answer, source, target, relation), *details(answer))
        return
    record = {
        "status": answer.status,
        "source": str(source),
        "target": str(target),
        "relation": relation,
        "decided_by": answer.decided_by,
        "reason": answer.reason,
        "mapping": answer.mapping,
        "operations": [
            {"operation": type(operation).__name__.lower(), **operation._asdict()}
            for operation in answer.operations
        ],
    }
    click.echo(json.dumps(record | more, indent=2))


def chance_record(chance: "Significance") -> dict[str, float]:
    names = "trials", "yes", "no", "unknown", "lower", "upper"
    return {name: getattr(chance, name) for name in names}


def chance_lines(chance: "Significance") -> Iterator[str]:
    from gmorph.reductions.chance.trials import RARE

    lower, upper = chance.rounded(max(3, len(str(chance.trials))))
    unknown = f", and {chance.unknown} are unknown" if chance.unknown else ""
    yield "\nsignificance:"
    yield f"  {chance.yes} of {chance.trials} rewired sources also reduce to the target{unknown}"
    if chance.upper <= RARE:
        verdict = "the degrees alone seldom give this reduction"
    elif chance.lower > RARE:
        verdict = "the shape alone may be a coincidence"
    else:
        verdict = f"inconclusive; raise {'--timeout' if chance.unknown else '--trials'}"
    yield f"  chance {lower:g} to {upper:g} (95% interval): {verdict}"


def draw_answer(answer: "Reduction", source: "nx.Graph", target: "nx.Graph", path: Path) -> None:
    if answer.mapping is None:
        click.echo(f"warning: {path} was not drawn, as there is no exact mapping", err=True)
        return
    from gmorph.report.pictures.drawing import draw_reduction

    draw_reduction(source, target, answer.mapping, path)
