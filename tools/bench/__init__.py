"""The benchmark behind `make bench`. Each module is one section, and says what it measures."""
