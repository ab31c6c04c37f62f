"""A small rule file, and reading files back."""

import io
import re
import subprocess
from xml.etree import ElementTree

import ezdxf
import numpy as np
import svgelements

from searchcore import Point
from searchcore.algebra import zeta
from tests.helpers.processes import need

SVG = "{http://www.w3.org/2000/svg}"
# The smallest rule, as another program might write it: T(1,1,2) cut in two.
HALVES = """{"format": "tilings-rule/1", "n": 4, "factor": [0, 1],
"prototiles": [{"angles": [1, 1, 2], "arrows": "-++"}],
"patches": [[{"prototile": 0, "vertices": [[0,0,0,0], [1,0,1,0], [1,0,0,0]]},
             {"prototile": 0, "vertices": [[1,0,1,0], [2,0,0,0], [1,0,0,0]]}]]}"""


def outlines(path):
    return [
        [complex(*map(float, xy.split(","))) for xy in part.split()] for part in re.findall("M(.*?)Z", path.get("d"))
    ]


def paths(content):
    return list(ElementTree.fromstring(content).iter(f"{SVG}path"))


def area(corners):
    return sum((a.conjugate() * b).imag for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)) / 2


def run(folder, *command):
    need(command[0])
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
    output = (done.stdout + done.stderr).decode(errors="replace")
    assert done.returncode == 0, output[-2000:]
    return output


def read_dxf(content):
    drawing = ezdxf.read(io.StringIO(content.decode()))
    assert drawing.units == ezdxf.units.MM and not drawing.audit().has_errors
    return drawing


def cuts_in_dxf(content):
    """The start and the end of each line, and of each side of a polyline."""
    lines = [
        line
        for each in read_dxf(content).modelspace()
        for line in ([each] if each.dxftype() == "LINE" else each.virtual_entities())
    ]
    return np.array([[complex(*end.vec2) for end in (line.dxf.start, line.dxf.end)] for line in lines])


def cuts_in_svg(content):
    """The same, as another program reads them, in mm from the bottom left."""
    drawing = svgelements.SVG.parse(io.BytesIO(content), ppi=25.4, reify=False)
    found = (each for each in drawing.elements() if isinstance(each, svgelements.Path))
    lines = [line for path in found for line in path if not isinstance(line, svgelements.Move)]
    return np.array([[complex(end.x, drawing.viewbox.height - end.y) for end in (z.start, z.end)] for z in lines])


class Field:
    """Stands in for Sage's CyclotomicField."""

    def __init__(self, order):
        self.n = order // 2

    def __call__(self, coefficients):
        return Point(self.n, tuple(coefficients))

    def gen(self):
        return zeta(self.n, 1)
