"""`tilings export`"""

from argparse import Namespace
from itertools import chain

import searchcore
from searchcore import InputError, Recipe
from searchcore.errors import blame

from ...catalogue import files
from ...catalogue.names import parse_pick, read_name
from ...config import database
from ..bars import Bar
from ..inputs import is_file, read_one_rule
from ..outputs import chosen_format, chosen_style, write_content
from ..streams import deliver


def run(options: Namespace) -> int:
    """Write one rule, or all the results of a class. The class need not be in the catalogue."""
    format, style = chosen_format(options), chosen_style(options)
    name = None if is_file(options.label) else read_name(options.label)
    if name is None or (name.signatures and format != "jsonl"):
        if options.pick or format == "jsonl":
            raise InputError("This is one rule already. --pick and JSON Lines are for the label of a class.")
        rule = read_one_rule(options.label)
        # A drawing can be looked up again only by the name in its notes. JSON stays as it was given.
        notes = {} if name or format == "json" else files.combined_content(Recipe(rule, 1)).notes
        content = files.rule_content(name.label, rule) if name else files.Content(rule, None, notes)
        write_content(content, format, style, options.output)
        return 0
    label = name.label
    database.prepare()
    from ...catalogue import queries, results

    row = queries.find_class(label)
    if row and not row.is_counted and (options.pick or name.pick or format == "jsonl"):
        row = None  # Positions need a count.
    with Bar("Drawing results", measured=False):
        found = row.exact if row else searchcore.BreakdownClass.from_label(label)
        if format == "jsonl":
            deliver(files.json_lines(chain([files.class_item(found)], files.result_items(found))), options.output)
            return 0
        with blame("pick"):
            pick = parse_pick(found, options.pick or name.pick) if not row or row.is_counted else None
        rule = results.class_rule(row, pick) if row else found.rule(pick)
    write_content(files.rule_content(label, rule), format, style, options.output)
    return 0
