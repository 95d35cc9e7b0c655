"""The paper's text, step by step, with a switch at each defect. It imports no specification.

Each module has a class that follows one algorithm, and a function for each claim about it. Such a
function takes a case and the defects to leave unrepaired, and says whether the claim fails.
"""
