"""The compiled form of a problem: counts under assumptions, marginals, samples and listing."""
