"""The atlas: the searches that ship with the program, and the page that shows what a catalogue knows of each n."""
