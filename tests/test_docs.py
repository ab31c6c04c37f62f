"""The commands in the docs run, and draw the pictures that stand beside them."""

import re
import shlex
import subprocess

import pytest

import searchcore
from tests.helpers.processes import ROOT, need

PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/**/*.md")])


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/guides/first-search.md", "docs/findings.md"])
def test_the_commands_run_and_draw_their_pictures(tilings, page):
    for line in "".join(blocks(page, "sh")).splitlines():
        arguments = shlex.split(line, comments=True)[1:]
        if arguments not in ([], ["test"]):
            done = tilings.run(*arguments)
            assert done.returncode == 0, done.stderr
    pictures = re.findall('pictures/([^"]+)"', (ROOT / page).read_text())
    assert pictures
    for name in pictures:
        # The last digit of a coordinate may depend on the machine.
        ours, theirs = (
            re.sub("[-0-9. ]", "", (folder / name).read_text()) for folder in (tilings.folder, ROOT / "docs/pictures")
        )
        assert ours == theirs, name
    for document in blocks(page, "latex"):
        (tilings.folder / "page.tex").write_text(document)
        subprocess.run(
            [need("pdflatex"), "-halt-on-error", "page"], cwd=tilings.folder, check=True, capture_output=True
        )


def anchors(page):
    headings = re.findall("^#+ (.*)", re.sub("```.*?```", "", page.read_text(), flags=re.DOTALL), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", re.sub("`.*?`", "", page.read_text())):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"


def test_the_public_names_are_those_of_the_manual():
    table = re.search(r"\| for \| names \|.*?\n\n", (ROOT / "docs/reference/library.md").read_text(), re.DOTALL)[0]
    assert sorted(re.findall(r"`(\w+)`", table)) == sorted(searchcore.__all__)
    assert all(getattr(searchcore, name).__doc__ for name in searchcore.__all__)
