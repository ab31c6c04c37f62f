"""What people type: numbers, options, factors, triangles and weights."""

from .bounds import Bound, decimal_bound, read_bound
from .colours import parse_colour, parse_colours
from .factors import parse_factor, read_factor
from .keys import likely_key, read_fields, read_object
from .measures import MILLIMETRES, Measure, Shape, parse_angle, parse_length, parse_offset, parse_shape
from .ranges import Numbers, parse_numbers
from .sizes import INCH, MAX_SIZE, check_width, parse_size
from .text import is_word, parse_answer, parse_duration, parse_option, parse_order, parse_whole, tidy
from .triangles import TriangleLike, member, parse_triangles, read_triangles
from .weights import Weight, read_weight, write_weight

__all__ = [
    "INCH",
    "MAX_SIZE",
    "MILLIMETRES",
    "Bound",
    "Measure",
    "Numbers",
    "Shape",
    "TriangleLike",
    "Weight",
    "check_width",
    "decimal_bound",
    "is_word",
    "likely_key",
    "member",
    "parse_angle",
    "parse_answer",
    "parse_colour",
    "parse_colours",
    "parse_duration",
    "parse_factor",
    "parse_length",
    "parse_numbers",
    "parse_offset",
    "parse_option",
    "parse_order",
    "parse_shape",
    "parse_size",
    "parse_triangles",
    "parse_whole",
    "read_bound",
    "read_factor",
    "read_fields",
    "read_object",
    "read_triangles",
    "read_weight",
    "tidy",
    "write_weight",
]
