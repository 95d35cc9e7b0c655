"""The statistical claims of spanner3. All concern its clusters, which spanner5 has as well."""

from localspan_check.algorithms.stars.claims import HEAVY_CLAIMS

CLAIMS = HEAVY_CLAIMS
