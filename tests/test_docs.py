"""The docs are true: their commands run and draw their pictures, their links resolve, and their counts are ours."""

import re
import shlex
import subprocess

import pytest

import searchcore
from tests.helpers.processes import ROOT, need
from tests.helpers.searches import solved

PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/**/*.md")])
# The shared server's commands set up a machine, and the Python guide is a doctest.
RUN = [
    ROOT / "README.md",
    ROOT / "docs/findings.md",
    *(ROOT / f"docs/reference/{name}.md" for name in ("screen", "finder")),
] + [page for page in PAGES if page.parent.name == "guides" and page.stem not in ("shared-server", "python")]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def pictures(page):
    return re.findall('pictures/([^"]+)"', page.read_text())


@pytest.mark.slow
@pytest.mark.parametrize("page", RUN, ids=lambda page: page.name)
def test_the_commands_run_and_give_the_output_and_pictures_shown(tilings, page):
    printed = ""
    for name, content in re.findall(r"```csv (\S+)\n(.*?)```", page.read_text(), re.DOTALL):
        (tilings.folder / name).write_text(content)
    for line in "".join(blocks(page, "sh")).splitlines():
        arguments = shlex.split(line, comments=True)[1:]
        if arguments not in ([], ["test"]):
            done = tilings.run(*arguments)
            assert done.returncode == 0, done.stderr
            printed += done.stdout
    assert any(tilings.folder.glob("*.*")) or printed
    for output in blocks(page, "text"):
        assert output in printed
    for name in pictures(page):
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


def links(page):
    """The file and the anchor of each relative link and picture."""
    prose = re.sub("```.*?```|`.*?`", "", page.read_text(), flags=re.DOTALL)
    found = re.findall(r'(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)', prose)
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{target}#{anchor}"


def test_the_readme_links_to_every_page():
    assert set(PAGES) - {target for target, _ in links(ROOT / "README.md")} == {ROOT / "README.md"}


def test_every_picture_is_drawn_by_a_page():
    assert {name for page in RUN for name in pictures(page)} == {file.name for file in ROOT.glob("docs/pictures/*")}


def test_the_authors_stored_results_are_as_many_as_ours():
    page = (ROOT / "docs/reference/paper.md").read_text()
    rows = re.findall(r"\| (\d+) \| (\S+) \| (T\S+) \| (\d+) \|", page)
    ours = [solved(int(n), factor, supertile=supertile).counts[0] for n, factor, supertile, _ in rows]
    assert ours == [int(row[3]) for row in rows] == [112, 72, 446, 568]


def test_the_three_classes_that_the_authors_shortcut_loses_are_among_ours():
    named = re.findall(r"`([A-C]+\.[A-C]+\.[A-C]+)`", (ROOT / "docs/reference/paper.md").read_text())
    ours = [found.label.rpartition("-")[2] for found in solved(7, "1+a2+a3").classes]
    assert [ours.count(breakdowns) for breakdowns in named] == [1, 1, 1]


def test_the_public_names_are_those_of_the_manual():
    table = re.search(r"\| for \| names \|.*?\n\n", (ROOT / "docs/reference/library.md").read_text(), re.DOTALL)[0]
    assert sorted(re.findall(r"`(\w+)`", table)) == sorted(searchcore.__all__)
    assert all(getattr(searchcore, name).__doc__ for name in searchcore.__all__)
