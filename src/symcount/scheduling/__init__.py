"""Jobs, and the policy by which they share time, threads and machines."""
