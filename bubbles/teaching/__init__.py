"""Teaching the algorithms: the player, the course, its exercises, and the grading of programs."""
