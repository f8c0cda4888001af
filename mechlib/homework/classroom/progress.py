"""A line that shows how far a long run has come."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

LONG_RUN = 50  # items; more than this show their progress

T = TypeVar("T")


def progress(items: Sequence[T], noun: str) -> Iterator[T]:
    """The items, with a line that counts them off if there are many."""
    for done, item in enumerate(items, 1):
        yield item
        is_last = done == len(items)
        if len(items) > LONG_RUN and (done % 10 == 0 or is_last):
            print(f"\r{done} of {len(items)} {noun}", end="\n" if is_last else "", flush=True)
