"""Proofs about the specifications for graphs of every size, by z3 and symbolic execution.

A *theory* (`theory`) states axioms about an algorithm in first-order logic, such as "every edge to
a center is kept", and the lemmas and claims that follow from them. An *interpretation*
(`interpretation`) says in Python what each symbol of the theory means in a run of the
specification. An algorithm's `theorems.py` holds both, and lists in `Proofs` what is to be shown.

The invariant is that an obligation passes only on positive evidence: a refutation by z3, or a
finite model that was evaluated without z3. Code that symbolic execution does not support, and a
solver that gives up, make the outcome inconclusive. Limits are in z3's resource units, so an
outcome does not depend on the machine or its load.

The claim `spanner3/stretch` passes through the package like this:

1. `proving` orders the lemmas that the claim needs. For each, `solving` has z3 refute its negation
   from the statements that the lemma may use.
2. `symbolic` executes the interpretation, and through it the specification, on a symbolic graph,
   parameters and tape. A function with a loop is known only by its contract (`contracts`).
3. `derivation` puts the resulting terms in place of the symbols of each axiom that step 1 used, and
   has z3 prove it. The claim is then a theorem about the specification's source.

Two more kinds of obligation guard against a proof that says nothing. *Validation* runs the
interpretation on concrete cases, turns each run into a finite *model* (`model`), and evaluates
every axiom and lemma in it; so the axioms are consistent, and no premise is vacuous. An *ablation*
removes one rule or repair from the theory, and z3 must then find a model in which the claim is
false. docs/evidence/proofs.md lists what is proved and what is trusted.
"""
