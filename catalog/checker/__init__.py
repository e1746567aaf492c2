"""The checker and the comparison of pasted matrices: their pages, API and shared functions."""
