"""What the views share: downloads, and paging through counts of any size."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header

from searchcore.formats import FORMATS, count_tiles

from ..files import Content, read_style

TILES_PER_GALLERY = 4_000
MAX_FILE_NAME = 150
STREAMED_TILES = 5_000
BY_SUFFIX = {each.suffix: each for each in FORMATS.values()}
MEDIA_TYPES = {suffix: each.media_type for suffix, each in BY_SUFFIX.items()}
MEDIA_TYPES |= {"jsonl": "application/jsonl", "bib": "application/x-bibtex; charset=utf-8"}


def results_per_page(factor: float, most: int) -> int:
    """Fewer where the supertiles are large: one holds about λ² tiles."""
    return max(1, min(most, int(TILES_PER_GALLERY / factor**2)))


def attachment(content: str | bytes | Iterator[bytes], name: str, suffix: str) -> HttpResponseBase:
    headers = {"Content-Disposition": content_disposition_header(True, f"{name[:MAX_FILE_NAME]}.{suffix}")}
    response = HttpResponse if isinstance(content, str | bytes) else StreamingHttpResponse
    return response(content, content_type=MEDIA_TYPES[suffix], headers=headers)


def download(request: HttpRequest, content: Content, name: str, suffix: str) -> HttpResponseBase:
    """A rule or a patch in the format of the suffix, drawn as the query says."""
    pieces = content.write(BY_SUFFIX[suffix].name, read_style(request.GET.dict()))
    return attachment(pieces if count_tiles(content.thing) > STREAMED_TILES else b"".join(pieces), name, suffix)


def image(svg: str) -> HttpResponse:
    return HttpResponse(svg, content_type=MEDIA_TYPES["svg"])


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
        number = int(text) if re.fullmatch("[0-9]{1,4000}", text.strip()) else around // size + 1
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
