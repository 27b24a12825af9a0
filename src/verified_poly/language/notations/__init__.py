"""Other programs' spellings, rewritten into our one grammar."""
