"""The screen: linear equations that every rule satisfies. docs/reference/screen.md has the proof."""
