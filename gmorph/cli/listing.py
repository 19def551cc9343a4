"""Listing mappings up to a limit, without passing a short list off as the whole."""

from collections.abc import Hashable, Iterator
from itertools import islice

import click


class Listing:
    """At most `limit` mappings, or all for 0. Afterwards `complete` says if that was all."""

    def __init__(self, mappings: Iterator[dict[Hashable, Hashable]], limit: int) -> None:
        self.mappings, self.limit = mappings, limit
        self.complete = False

    def __iter__(self) -> Iterator[dict[Hashable, Hashable]]:
        try:
            yield from islice(self.mappings, self.limit or None)
            self.complete = next(self.mappings, None) is None
        except TimeoutError:
            click.echo("warning: time ran out; there may be more (see --timeout)", err=True)
        else:
            if not self.complete:
                click.echo(f"warning: there are more than {self.limit} (see --limit)", err=True)
