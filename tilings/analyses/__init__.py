"""Analyses of rules: asked for by a page, or made by the catalogue itself, in the background, and stored."""
