"""Rosters in, reports out."""
