"""Following a function cell by cell."""
