"""The editors of terms, roads and companies."""
