"""The public domains. Each owns the untrusted work that depends on its shape."""
