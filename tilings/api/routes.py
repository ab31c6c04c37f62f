"""The API under /api/, with its page and its errors."""

import json
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.errors import ValidationError
from ninja.openapi.docs import DocsBase
from ninja.parser import Parser

from searchcore import InputError

from .. import __version__
from ..http import converters, errors
from . import changing, reading  # noqa: F401  They add their routes to the router.
from .describing import router


class Docs(DocsBase):
    """The interactive documentation, inside our own layout."""

    def render_page(self, request: HttpRequest, api: NinjaAPI, **_: Any) -> HttpResponse:
        """Swagger UI, set up so that it contacts no other server."""
        settings = {"url": self.get_openapi_url(api, {}), "validatorUrl": None, "tryItOutEnabled": True}
        return render(request, "tilings/api.html", {"settings": settings})


converters.register()


class DecimalsAsTyped(Parser):
    """A decimal stays text, since the bound 5.050 says more than 5.05."""

    def parse_body(self, request: HttpRequest) -> Any:
        """Only a number with an exponent becomes a float."""
        return json.loads(request.body, parse_float=lambda text: float(text) if "e" in text.lower() else text)


api = NinjaAPI(parser=DecimalsAsTyped(), title="tilings", version=__version__, docs=Docs(), urls_namespace="api")
api.add_router("", router)


@api.exception_handler(Exception)
@api.exception_handler(Http404)
@api.exception_handler(ValidationError)
def _explain(request: HttpRequest, error: Exception) -> HttpResponse:
    if isinstance(error, Http404):
        return errors.not_found(request, error)
    if isinstance(error, ValidationError):
        first = error.errors[0]
        ours = first["type"] == "value_error" and first["ctx"]["error"]
        error = InputError(ours or f"{first['loc'][min(2, len(first['loc']) - 1)]}: {first['msg']}.")
    if response := errors.explain(request, error):
        return response
    raise error
