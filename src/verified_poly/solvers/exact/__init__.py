"""The paper's engine: solutions, kernels and their witnesses, exactly or in balls."""
