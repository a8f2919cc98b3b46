"""What the gate says, in words."""
