"""Space-weather files: which format each is in, and how several make one record."""
