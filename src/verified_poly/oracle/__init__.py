"""Audits, manufactured solutions, tables and code export."""
