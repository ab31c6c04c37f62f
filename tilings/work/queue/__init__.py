"""The job queue: how workers claim the jobs of a search, run them and store what they find."""
