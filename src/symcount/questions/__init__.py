"""What users ask: counts, shares, samples, listings and beliefs."""
