"""The atlas: seeds, matrices, classes and their provenance, with their pages and API."""
