"""Space weather: its files, its daily record and the indices at a time."""
