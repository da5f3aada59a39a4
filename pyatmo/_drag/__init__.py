"""What `pyatmo.drag` is made of."""
