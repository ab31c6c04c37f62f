"""Responses that hold a file."""

from collections.abc import Iterator, Mapping

from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header

from searchcore import Recipe
from searchcore.drawing import Style
from searchcore.formats import FORMATS, count_tiles
from searchcore.framing import FramedRecipe, changed_fields
from searchcore.progress import checkpoint

from ..catalogue import files
from ..catalogue.files import Content, read_style
from ..compositions.recipes import in_frame, prepare

MAX_FILE_NAME = 150
STREAMED_TILES = 5_000
BY_SUFFIX = {each.suffix: each for each in FORMATS.values()}
MEDIA_TYPES = {suffix: each.media_type for suffix, each in BY_SUFFIX.items()}
MEDIA_TYPES |= {"jsonl": "application/jsonl", "bib": "application/x-bibtex; charset=utf-8"}


def attachment(content: str | bytes | Iterator[bytes], name: str, suffix: str) -> HttpResponseBase:
    """A response that browsers save as `name.suffix`. It is streamed if the content comes in pieces."""
    headers = {"Content-Disposition": content_disposition_header(True, f"{name[:MAX_FILE_NAME]}.{suffix}")}
    response = HttpResponse if isinstance(content, str | bytes) else StreamingHttpResponse
    return response(content, content_type=MEDIA_TYPES[suffix], headers=headers)


def download(request: HttpRequest, content: Content, name: str, suffix: str) -> HttpResponseBase:
    """A rule or a patch in the format of the suffix, drawn as the query says."""
    return _drawn(content, read_style(request.GET.dict()), name, suffix)


def _drawn(content: Content, style: Style, name: str, suffix: str) -> HttpResponseBase:
    pieces = content.write(BY_SUFFIX[suffix].name, style)
    return attachment(pieces if count_tiles(content.thing) > STREAMED_TILES else _whole(pieces), name, suffix)


def _whole(pieces: Iterator[bytes]) -> bytes:
    made = []
    for piece in pieces:
        checkpoint()
        made.append(piece)
    return b"".join(made)


def image(svg: str) -> HttpResponse:
    """A response that browsers show as a picture."""
    return HttpResponse(svg, content_type=MEDIA_TYPES["svg"])


def send_patch(
    request: HttpRequest, recipe: Recipe, kind: str, stored: Mapping[str, str] | None = None
) -> HttpResponseBase:
    """The patch of a recipe as a file with the suffix `kind`, unless it is too large for that format.

    The query gives the frame and the style, and goes before the fields that were `stored` with the recipe.
    """
    format, options = BY_SUFFIX[kind], changed_fields(stored or {}, request.GET.dict())
    style, recipe = read_style(options), in_frame(recipe, options)
    recipe.check_size(format.max_tiles, format.title)
    size = str(recipe.frame.shape).replace(" ", "") if isinstance(recipe, FramedRecipe) else f"level-{recipe.level}"
    return _drawn(files.patch_content(prepare(recipe), format.name, options), style, f"patch-n{recipe.n}-{size}", kind)
