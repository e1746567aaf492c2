"""Read, verify, compare and search for solutions of the Yang-Baxter equation."""
