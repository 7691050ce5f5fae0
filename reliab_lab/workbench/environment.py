"""The environment variables that the package reads."""

RUN_FOLDER = "RELIAB_LAB_RUN_FOLDER"  # set for the kernel of a batch run: where its results go
NOTEBOOK_FOLDER = "RELIAB_LAB_NOTEBOOK_FOLDER"  # set for the same kernel: where its notebook lies
NO_PROGRESS = "RELIAB_LAB_NO_PROGRESS"  # set to hide progress bars
