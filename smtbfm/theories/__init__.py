"""What decides the atoms that elimination leaves, inside the search and between searches."""
