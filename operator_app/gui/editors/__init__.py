"""The editors of terms, routes and companies."""
