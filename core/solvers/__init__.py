"""The algorithms, one to a file. They propose groups, and only `core.regret` judges them."""
