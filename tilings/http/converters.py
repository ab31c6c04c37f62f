"""The path converters of our URL patterns, such as `<id:pk>`."""

import re
from functools import cache

from django.urls import register_converter
from django.urls.converters import IntConverter, StringConverter

from searchcore.formats import FORMATS

_TRIANGLE = r"[0-9]{1,6}(?:\.[0-9]{1,6})*(?:sm?[0-9]{1,6}(?:\.m?[0-9]{1,6})*)?"
_MARKS = "(?:[pm]{3}|(?:[a-z][0-9]{0,3}[pmu]){3})"
_CONVERTERS = {
    "id": (IntConverter, "[0-9]{1,15}"),
    "position": (IntConverter, "[0-9]{1,4000}"),
    "triangles": (StringConverter, rf"{_TRIANGLE}(?:-{_TRIANGLE})*"),
    "coefficients": (StringConverter, r"[0-9]{1,6}(?:\.[0-9]{1,6})*"),
    "arrows": (StringConverter, rf"{_MARKS}(?:\.{_MARKS})*"),
    "action": (StringConverter, "stop|pause|resume|cancel"),
    "kind": (StringConverter, "|".join(re.escape(each.suffix) for each in FORMATS.values())),
}


@cache
def register() -> None:
    """Make them known to Django, once, before any URL pattern uses them."""
    for name, (base, regex) in _CONVERTERS.items():
        register_converter(type(name, (base,), {"regex": regex}), name)
