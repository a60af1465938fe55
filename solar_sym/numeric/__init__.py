"""A plan as a fast function, or as Python, C, JavaScript or a workbook.

`lower` turns a plan into a `graph` of plain operations, which `rules` keep small. The kernels and the exports print
that graph. `routine` is the way in.
"""
