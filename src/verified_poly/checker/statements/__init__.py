"""The sentences of a verdict. They are trusted too."""
