"""What every kind rests on: reading, exact polynomials, balls, metering and proofs."""
