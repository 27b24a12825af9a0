"""Every search. Nothing here is trusted."""
