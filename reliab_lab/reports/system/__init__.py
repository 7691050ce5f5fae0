"""The report on a user's system."""
