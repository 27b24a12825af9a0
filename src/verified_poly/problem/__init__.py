"""The one Problem that every call reads, and the views that methods take of it."""
