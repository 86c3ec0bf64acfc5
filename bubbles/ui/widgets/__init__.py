"""What several pages show: controls, tables, pictures, the player, the map and a site."""
