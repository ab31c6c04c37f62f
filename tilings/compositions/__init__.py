"""Tilings that people compose from rules: recipes from requests, drafts, the viewer's data and the gallery."""
