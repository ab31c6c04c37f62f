"""The background thread and process that analyse rules for the catalogue."""
