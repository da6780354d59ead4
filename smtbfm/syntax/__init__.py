"""From bytes to commands with their positions, and from responses to text."""
