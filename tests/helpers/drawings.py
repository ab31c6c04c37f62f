"""A small rule file, and reading the tiles back from an SVG."""

import re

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
