# A risk of one in a billion, with half of the output to spare.
required: 0.999999999
tolerance: 1/2
element_reliability: 0.8
