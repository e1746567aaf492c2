"""Stored searches: their vertices, the workers that step them, their pages and their API."""
