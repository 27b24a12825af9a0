"""Volume and layer potentials in ball arithmetic. They are rigorous by Arb, and have no certificate."""
