"""The tags and filters that every template can use."""
