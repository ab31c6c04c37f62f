"""A catalogue as JSON Lines, to move it or to merge it into another. docs/deployment.md describes the format."""

FORMAT = "tilings-dump/1"
