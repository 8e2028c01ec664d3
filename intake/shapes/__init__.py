"""Small steps that each turn one shape of export into a plain layout, and ways to tell which shape a sheet has."""
