"""`tilings export`"""

from argparse import Namespace
from itertools import chain

import searchcore
from searchcore.errors import blame
from searchcore.labels import tidy_label

from .. import database, files
from .progress import Bar, load_kernel_with_bar
from .streams import chosen_format, chosen_style, deliver


def run(options: Namespace) -> int:
    label, format, style = tidy_label(options.label), chosen_format(options), chosen_style(options)
    database.prepare()
    from .. import catalogue, drawing

    row = catalogue.find_class(label)
    if row is None:  # A label says all there is to know, so its search need not have been run here.
        load_kernel_with_bar()
    with Bar("Drawing results", measured=False):
        found = row.exact if row else searchcore.BreakdownClass.from_label(label)
        if format == "jsonl":
            deliver(files.json_lines(chain([files.class_item(found)], files.result_items(found))), options.output)
            return 0
        with blame("pick"):
            pick = drawing.parse_pick(found, options.pick)
        rule = drawing.class_rule(row, pick) if row else found.rule(pick)
    deliver(files.rule_content(label, rule).write(format, style), options.output)
    return 0
