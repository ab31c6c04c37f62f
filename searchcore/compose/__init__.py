"""Tilings from rules: inflation, random and multi-substitutions, and rearrangement."""
