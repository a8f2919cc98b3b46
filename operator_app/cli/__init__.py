"""The `platoon-desk` command."""
