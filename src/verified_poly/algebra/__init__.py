"""Numbers, exact and ball polynomials, and exact linear algebra."""
