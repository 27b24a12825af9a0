"""Claims in words (README.md, "Statements"). Writing spends no work, so it changes no verdict."""
