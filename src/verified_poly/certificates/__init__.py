"""Writing certificates, their labels, matching them with a problem, `check` and `load`."""
