"""The pages: their URLs, views and template tags."""
