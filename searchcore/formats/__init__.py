"""Readers and writers of files. docs/formats.md describes what they hold."""
