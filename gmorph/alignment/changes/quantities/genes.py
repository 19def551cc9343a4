"""Whether two gene rules of a flux balance model are the same but for their order."""

from collections.abc import Hashable


def are_same_rule(ours: str | None, theirs: str | None) -> bool:
    """Rules are as libSBML writes them, with a bracket around each `and` and each `or`.

    >>> are_same_rule("( a or ( b and c ) )", "( ( c and b ) or a )")
    True
    >>> are_same_rule("( a or b )", "( a and b )")
    False
    """
    return ours == theirs or bool(ours and theirs and _unordered(ours) == _unordered(theirs))


def _unordered(rule: str) -> Hashable:
    """Each bracket as the set of its words and inner brackets."""
    unclosed: list[set[Hashable]] = [set()]
    for word in rule.split():
        if word == "(":
            unclosed.append(set())
        elif word == ")" and len(unclosed) > 1:
            inner = frozenset(unclosed.pop())
            unclosed[-1].add(inner)
        else:
            unclosed[-1].add(word)
    return tuple(map(_joined, map(frozenset, unclosed)))


def _joined(bracket: frozenset[Hashable]) -> frozenset[Hashable]:
    """(a or (b or c)) is (a or b or c)."""
    operators = bracket & {"and", "or"}
    parts: set[Hashable] = set()
    for part in bracket:
        inner = _joined(part) if isinstance(part, frozenset) else None
        parts |= inner if inner and operators & inner else {inner or part}
    return frozenset(parts)
