"""The tree of snarls, and what each snarl holds."""
