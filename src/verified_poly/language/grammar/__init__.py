"""From text to a parsed program."""
