"""What every layer uses: errors, exact numbers, limits and graph routines."""
