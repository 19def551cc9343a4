"""Tell parameters apart by all that surrounds them, as colour refinement does for vertices.

One formula cannot say which factor of `g * h` is which. The rules of g and h can.
"""

from collections.abc import Iterator, Mapping

from gmorph.alignment.changes.quantities.algebra import evaluate, token
from gmorph.alignment.changes.quantities.ledger import Ledger, is_local

_MOST_SYMBOLS = 200


def colourings(ledger: Ledger, known: Mapping[str, int]) -> Iterator[dict[str, int]]:
    """Ever finer colours for the global symbols that are not `known`, starting from their values.

    A renaming that changes nothing keeps every colour.
    """
    free = ledger.globals - known.keys()
    colours = {s: token(repr(ledger.value(s))) for s in (*free, *filter(is_local, ledger.facts))}
    colours |= known
    while True:
        parts: dict[str, list[tuple[str, int, int]]] = {symbol: [] for symbol in free}
        for kind, owner, formula, symbols in ledger.statements:
            home = known.get(owner, 0) if kind != "event" else 0
            for symbol in symbols & free if len(symbols) <= _MOST_SYMBOLS else ():
                own, colours[symbol] = colours[symbol], token("one")
                parts[symbol].append((kind, home, evaluate(formula, colours)))
                colours[symbol] = own
        refined = {s: token(f"{colours[s]} {sorted(its)}") for s, its in parts.items() if its}
        colours |= refined
        yield refined
