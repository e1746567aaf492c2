"""Regenerates what the release bundles from its own searches: classes and coverage records."""
