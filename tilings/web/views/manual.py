"""The manual, as pages. They have the paths of its Markdown files, so that its links work as they are."""

import re
from functools import cache
from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt

from ...http.downloads import image
from ...http.errors import Missing


@require_safe
def page(request: HttpRequest, name: str = "README.md") -> HttpResponse:
    """A page of the manual, or one of its pictures."""
    if name not in _files():
        raise Missing("The manual has no such page.")
    if name.endswith(".svg"):
        return image(_text(name))
    title, content = _rendered(name)
    return render(request, "tilings/manual.html", {"title": title, "content": mark_safe(content)})


@cache
def guides() -> list[tuple[str, str]]:
    """The name and the title of each guide, in the order of the README's table."""
    return [
        (name, title) for title, name in re.findall(r"^\| \[(.*?)\]\((docs/guides/.*?)\)", _text("README.md"), re.M)
    ]


@cache
def _files() -> dict[str, Path]:
    root: Path = settings.MANUAL_ROOT
    found = [root / "README.md", root / "LICENSE", *root.glob("docs/**/*.md"), *root.glob("docs/pictures/*.svg")]
    return {file.relative_to(root).as_posix(): file for file in found}


def _text(name: str) -> str:
    return _files()[name].read_text("utf-8")


@cache
def _rendered(name: str) -> tuple[str, str]:
    """Its title and its HTML. Headings get the anchors that GitHub gives them."""
    reader = MarkdownIt().enable("table")
    tokens = reader.parse(_text(name))
    headings = [(each, tokens[i + 1].content) for i, each in enumerate(tokens) if each.type == "heading_open"]
    for opening, text in headings:
        opening.attrSet("id", re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-"))
    content = reader.renderer.render(tokens, reader.options, {})
    # What scrolls sideways must be within reach of the keyboard.
    content = content.replace("<table>", '<table class="list" tabindex="0">').replace("<pre>", '<pre tabindex="0">')
    return headings[0][1] if headings else name, content
