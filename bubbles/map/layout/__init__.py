"""Where each segment lies on the map of a whole graph. ``whole.lay_out`` runs the stages."""
