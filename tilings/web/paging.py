"""Paging through counts of any size."""

import re
from dataclasses import dataclass

from django.http import HttpRequest

TILES_PER_GALLERY = 4_000


def results_per_page(factor: float, most: int) -> int:
    """Fewer where the supertiles are large: one holds about λ² tiles."""
    return max(1, min(most, int(TILES_PER_GALLERY / factor**2)))


@dataclass(frozen=True)
class Page:
    """One page of `total` things. Django's paginator rounds counts past 2^53."""

    key: str
    number: int
    size: int
    total: int

    @staticmethod
    def asked(request: HttpRequest, key: str, size: int, total: int, around: int = 0) -> "Page":
        """The page that the query names under `key`, else the one with position `around`."""
        return Page.named(request.GET.get(key, ""), key, size, total, around)

    @staticmethod
    def named(text: str, key: str, size: int, total: int, around: int = 0) -> "Page":
        """The page whose number is in `text`, or the nearest that exists. Without one, that with position `around`."""
        number = int(text) if re.fullmatch("[0-9]{1,4000}", text.strip()) else around // size + 1
        return Page(key, min(max(number, 1), Page(key, 1, size, total).last), size, total)

    @property
    def last(self) -> int:
        """The number of the last page. Pages count from 1, and an empty list has one."""
        return max(1, -(-self.total // self.size))

    @property
    def start(self) -> int:
        """The position of its first item, counting from 0."""
        return (self.number - 1) * self.size

    @property
    def stop(self) -> int:
        """The position after its last item."""
        return min(self.start + self.size, self.total)

    @property
    def positions(self) -> range:
        """The positions of its items in the whole list."""
        return range(self.start, self.stop)
