"""The public calls, a file each: read a problem, search, judge, and wrap the result."""
