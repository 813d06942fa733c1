"""The node's surroundings in its tests: its process, an arm, a detector and a client."""
