"""The public functions, which take and give networkx graphs and pandas frames."""
