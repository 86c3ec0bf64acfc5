"""The Check page: findings, "Why not?", and repairs with their preview and undo."""
