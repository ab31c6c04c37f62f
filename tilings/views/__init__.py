"""The pages and their downloads."""
