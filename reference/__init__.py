"""The oracle: the three documents in plain, slow Python. It uses the standard library only."""
