"""What the views share: downloads, paging through counts of any size, and the time allowed for drawing."""

import re
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from searchcore.reports import Report

from .. import drawing

DRAWING_SECONDS = 15
TILES_PER_GALLERY = 4_000
MAX_FILE_NAME = 150
MEDIA_TYPES = {"json": "application/json", "svg": "image/svg+xml; charset=utf-8"}


def in_time() -> Report:
    return drawing.deadline(DRAWING_SECONDS)


def results_per_page(factor: float, most: int) -> int:
    """Fewer where the supertiles are large: one holds about λ² tiles."""
    return max(1, min(most, int(TILES_PER_GALLERY / factor**2)))


def attachment(content: str, name: str, kind: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{name[:MAX_FILE_NAME]}.{kind}")
    return HttpResponse(content, content_type=MEDIA_TYPES[kind], headers={"Content-Disposition": disposition})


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
        text = request.GET.get(key, "").strip()
        number = int(text) if re.fullmatch("[0-9]{1,4000}", text) else around // size + 1
        return Page(key, min(max(number, 1), Page(key, 1, size, total).last), size, total)

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def start(self) -> int:
        return (self.number - 1) * self.size

    @property
    def stop(self) -> int:
        return min(self.start + self.size, self.total)

    @property
    def positions(self) -> range:
        return range(self.start, self.stop)
