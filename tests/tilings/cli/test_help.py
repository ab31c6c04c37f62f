"""`--help` describes each command, and shows examples that the command accepts."""

import pytest

from tilings.cli.arguments import make_parser
from tilings.cli.help import COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_shows_examples_that_the_parser_accepts(name, capsys):
    with pytest.raises(SystemExit) as stop:
        make_parser().parse_args([name, "--help"])
    examples = capsys.readouterr().out.partition("\nexamples:\n")[2].splitlines()
    assert stop.value.code == 0 and examples
    for example in examples:
        assert make_parser().parse_args(example.split()[1:]).command == name
