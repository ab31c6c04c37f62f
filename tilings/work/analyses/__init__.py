"""The process in which rules are analysed for the catalogue."""
