"""The stored searches, classes and analyses: reading, storing, filtering and writing them as files."""
