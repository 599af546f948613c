"""The user's files: systems, zones, losses and dispatches in, and results out."""
