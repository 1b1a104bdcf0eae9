"""Models over integer variables, as constraint toolchains state them."""
