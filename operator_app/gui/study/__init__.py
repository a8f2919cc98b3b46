"""The Study view: the experiment from the paper."""
