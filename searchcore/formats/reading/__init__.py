"""Readers of any file with a rule in it: drawings, tables and lists, whether ours or another program's."""

from .files import import_rule, open_rule
from .notes import noted_name, noted_page
from .signs import file_format

__all__ = ["file_format", "import_rule", "noted_name", "noted_page", "open_rule"]
