"""The router, and what the schema says beyond the routes' annotations."""

from typing import Any

from ninja import Router

from searchcore.formats import FORMATS

from . import schemas

router = Router(tags=["reading"])  # one for all, since some paths both read and change


def answers(schema: object, status: int = 200) -> dict[object, object]:
    """A route's responses: `schema` on success, and a `Problem` for each status of error."""
    return {status: schema, frozenset({400, 401, 403, 404, 413, 429, 503}): schemas.Problem}


def any_format() -> dict[str, Any]:
    """The media types of a route that answers with a file in the `format` that it is asked for."""
    types = {each.media_type.partition(";")[0] for each in FORMATS.values()} - {"application/json"}
    content = {name: {"schema": {"type": "string", "format": "binary"}} for name in sorted(types)}
    return {"responses": {200: {"content": content}}}


def parameters(help_texts: dict[str, str]) -> dict[str, Any]:
    """Parameters that our own parsers read, since they take more than a type can say."""
    described = ({"name": name, "description": text} for name, text in help_texts.items())
    return {"parameters": [{"in": "query", "schema": {"type": "string"}, **each} for each in described]}


def body(description: str, content: dict[str, Any]) -> dict[str, Any]:
    """The description of a request body that the route reads by itself."""
    return {"requestBody": {"description": description, "required": True, "content": content}}
