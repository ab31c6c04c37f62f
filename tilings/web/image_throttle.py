"""Views of pictures. One interpreter renders them and the pages, and each page asks for dozens of them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import cache_page
from django.views.decorators.http import require_safe

from ..http.sharing.turns import TURN
from ..http.sharing.watch import PAUSE

PICTURE_SECONDS = 3600  # for which one is kept, here and by browsers

View = Callable[..., HttpResponse]


def picture_view(view: View) -> View:
    """Put a view into the lane of pictures, make it give way to pages before it draws, and cache its response."""

    @wraps(view)
    def polite(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if turn := request.META.get(TURN):
            turn.give_way(PAUSE)
        return view(request, **arguments)

    cached = require_safe(cache_page(PICTURE_SECONDS)(polite))
    vars(cached).update(is_picture=True)
    return cached
