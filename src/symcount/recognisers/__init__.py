"""Models to structures. A recogniser proves that the two have the same count."""
