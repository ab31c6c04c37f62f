"""`python -m tilings`, which is the `tilings` command."""

import sys

from .cli import main

sys.exit(main())
