"""What the "your data" notebooks find, as data, and apart from that its wording."""
