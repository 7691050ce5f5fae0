# The paper's rule with a Weibull in place of its lognormal, and a stricter service level.
paper_model: weibull
service_level: 0.95
