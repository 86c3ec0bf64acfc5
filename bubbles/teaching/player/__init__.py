"""The one player for every algorithm: traces in, a page, pictures or a film out.

Its JavaScript knows steps, styles and four kinds of panel, and no algorithm.
"""
