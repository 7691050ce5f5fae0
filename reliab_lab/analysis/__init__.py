"""What a report concludes, as data: the choice of model, failure modes, groups and requirements."""
