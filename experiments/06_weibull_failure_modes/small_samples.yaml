# With 25 units most patterns can no longer be told apart.
units: 25
seed: 2
