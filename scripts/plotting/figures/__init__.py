"""The figures of the paper and our own, each with the claims that its data can check."""
