"""The Explore page: the map with its search, colours and lists, and a place drawn exactly."""
