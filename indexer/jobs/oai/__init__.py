"""A client for OAI-PMH."""
