"""What a cutter makes of a patch: panels with their pieces and cuts, loose tiles, and the report on either.

The writers import this folder only when they run, so that other commands need not wait for shapely to load.
"""

from .reports import CutReport, report
from .sheets import Sheet, loose_pages, sheet

__all__ = ["CutReport", "Sheet", "loose_pages", "report", "sheet"]
