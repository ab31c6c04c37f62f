"""The dashboard, the catalogue and the `tilings` command. The mathematics is in `searchcore`."""

__version__ = "0.3.0"
