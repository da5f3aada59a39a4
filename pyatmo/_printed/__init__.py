"""The computed tables of the three documents: recomputing them, and checking them against the print."""
